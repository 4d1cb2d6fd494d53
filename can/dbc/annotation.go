package dbc

// The lines that add to messages and signals are read here and not by can-go, which skips
// SG_MUL_VAL_, rounds 64-bit keys of value tables and drops attributes that were not declared.

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// findMessage returns the message that an id names. It is nil for one that is not in the file:
// editors leave such lines behind, and they do no harm.
func (p *parser) findMessage(id word) (*draft, error) {
	k, err := parseID(id.text)
	if m := p.byID[k]; m != nil || err != nil {
		return m, err
	}
	return p.byID[k|extendedBit], nil
}

// findSignals returns the signals that an id and a name stand for: as a rule, one.
func (p *parser) findSignals(id, name word) ([]*Signal, error) {
	m, err := p.findMessage(id)
	if m == nil {
		return nil, err
	}
	return m.named[name.text], nil
}

// comment reads: CM_ BO_ 306 "text"; and CM_ SG_ 306 Name "text";
func (p *parser) comment(args []word) error {
	switch {
	case len(args) == 3 && args[0].text == "BO_" && args[2].quoted:
		m, err := p.findMessage(args[1])
		if m != nil {
			m.Comment = args[2].text
		}
		return err
	case len(args) == 4 && args[0].text == "SG_" && args[3].quoted:
		signals, err := p.findSignals(args[1], args[2])
		for _, s := range signals {
			s.Comment = args[3].text
		}
		return err
	case len(args) > 0 && !args[0].quoted && (args[0].text == "BO_" || args[0].text == "SG_"):
		return errors.New(`want CM_ BO_ ID "TEXT"; or CM_ SG_ ID SIGNAL "TEXT";`)
	}
	return nil
}

// labels reads: VAL_ 306 Name 0 "Off" 1 "On"; and VAL_ 306 Name Table;
func (p *parser) labels(args []word) error {
	if len(args) >= 3 && args[2].quoted || len(args) == 1 {
		if _, err := parseID(args[0].text); err != nil {
			return nil // the labels of an environment variable
		}
	}
	if len(args) < 2 {
		return errLabels
	}
	signals, err := p.findSignals(args[0], args[1])
	if err != nil {
		return err
	}
	var labels map[int64]string
	if len(args) == 3 && p.tables[args[2].text] != nil {
		labels = p.tables[args[2].text]
	} else if labels, err = parseLabels(args[2:]); err != nil {
		return err
	}
	for _, s := range signals {
		s.labels = labels
	}
	return nil
}

// table reads: VAL_TABLE_ Table 0 "Off" 1 "On";
func (p *parser) table(args []word) (err error) {
	if len(args) == 0 {
		return errLabels
	}
	p.tables[args[0].text], err = parseLabels(args[1:])
	return err
}

var errLabels = errors.New(`a value table wants pairs of a whole number and a "name"`)

func parseLabels(pairs []word) (map[int64]string, error) {
	if len(pairs)%2 != 0 {
		return nil, errLabels
	}
	labels := make(map[int64]string, len(pairs)/2)
	for ; len(pairs) > 0; pairs = pairs[2:] {
		raw, ok := parseRaw(pairs[0].text)
		if !ok || pairs[0].quoted || !pairs[1].quoted {
			return nil, errLabels
		}
		labels[raw] = pairs[1].text
	}
	return labels, nil
}

// parseRaw reads a whole number, however it is written. One of 64 unsigned bits wraps.
func parseRaw(text string) (raw int64, ok bool) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return n, true
	}
	if n, err := strconv.ParseUint(text, 0, 64); err == nil {
		return int64(n), true
	}
	x, err := strconv.ParseFloat(text, 64)
	return int64(x), err == nil && x == math.Trunc(x) && math.Abs(x) < maxExact
}

const cycleTime = "GenMsgCycleTime"

// attribute reads: BA_ "Attribute" BO_ 306 value; and BA_ "Attribute" SG_ 306 Name value;
func (p *parser) attribute(args []word) error {
	if len(args) == 0 {
		return nil
	}
	switch name := args[0].text; name {
	case cycleTime, "SystemMessageLongSymbol":
		if len(args) != 4 || args[1].text != "BO_" {
			return fmt.Errorf("want BA_ %q BO_ ID VALUE;", name)
		}
		m, err := p.findMessage(args[2])
		switch {
		case m == nil:
		case name == cycleTime:
			m.Period, err = parsePeriod(args[3].text)
			m.hasPeriod = err == nil
		case args[3].text != "":
			m.Name = args[3].text
		}
		return err
	case "SystemSignalLongSymbol":
		if len(args) != 5 || args[1].text != "SG_" || args[4].text == "" {
			return fmt.Errorf(`want BA_ %q SG_ ID SIGNAL "NAME";`, name)
		}
		signals, err := p.findSignals(args[2], args[3])
		if len(signals) > 0 {
			signals[0].Name = args[4].text
		}
		return err
	case protocolType:
		if len(args) == 2 {
			p.protocol.stated = args[1].text
		}
	case frameFormat:
		if len(args) == 4 {
			if m, _ := p.findMessage(args[2]); m != nil {
				m.format = args[3].text
			}
		}
	case "SystemNodeLongSymbol":
		if len(args) == 4 && args[3].text != "" {
			p.nodes[args[2].text] = args[3].text
		}
	}
	return nil
}

// attributeDefault reads: BA_DEF_DEF_ "Attribute" value;
func (p *parser) attributeDefault(args []word) (err error) {
	if len(args) != 2 || args[1].text == "" {
		return nil
	}
	switch value := args[1].text; args[0].text {
	case cycleTime:
		p.period, err = parsePeriod(value)
	case protocolType:
		p.protocol.usual = value
	case frameFormat:
		p.protocol.usualFormat = value
	}
	return err
}

func parsePeriod(milliseconds string) (time.Duration, error) {
	ms, err := strconv.ParseFloat(milliseconds, 64)
	if err != nil || !(ms >= 0 && ms <= math.MaxUint32) {
		return 0, fmt.Errorf("%s is no cycle time in milliseconds", brief(milliseconds))
	}
	return time.Duration(math.Round(ms * float64(time.Millisecond))), nil
}

// valueType reads: SIG_VALTYPE_ 306 Name : 1; where 0 is whole, 1 a float and 2 a double.
// Tools mix up the last two, so the signal's length decides.
func (p *parser) valueType(args []word) error {
	if len(args) != 3 || !slices.Contains([]string{"0", "1", "2"}, args[2].text) {
		return errors.New("want SIG_VALTYPE_ ID SIGNAL : 1; (or 2 for a double)")
	}
	signals, err := p.findSignals(args[0], args[1])
	for _, s := range signals {
		float := args[2].text != "0"
		if float && s.Length != 32 && s.Length != 64 {
			return fmt.Errorf("signal %s has %d bits, and a float has 32 or 64", brief(s.Name), s.Length)
		}
		s.Float = float
	}
	return err
}

// multiplexing reads: SG_MUL_VAL_ 306 Name Multiplexer 2-4, 9-9;
func (p *parser) multiplexing(args []word) error {
	if len(args) < 4 {
		return errMultiplexing
	}
	signals, err := p.findSignals(args[0], args[1])
	if len(signals) == 0 {
		return err
	}
	s := signals[0]
	spans, ok := parseSpans(args[3:])
	parents, _ := p.findSignals(args[0], args[2])
	if !ok || len(parents) == 0 {
		// The SG_ line alone could put the signal on the wrong page. As its own multiplexer
		// it is never selected.
		s.parent, s.when = s, []span{{}}
		return errMultiplexing
	}
	if s.parent != parents[0] {
		s.parent, s.when = parents[0], nil
	}
	s.parent.Multiplexer = true
	s.when = append(s.when, spans...)
	return nil
}

var errMultiplexing = errors.New("want SG_MUL_VAL_ ID SIGNAL MULTIPLEXER FROM-TO, FROM-TO; " +
	"with two signals of that message")

func parseSpans(words []word) (spans []span, ok bool) {
	var text strings.Builder
	for _, w := range words {
		text.WriteString(strings.ReplaceAll(w.text, "-", " - ") + " ")
	}
	for fields := strings.Fields(text.String()); len(fields) > 0; fields = fields[3:] {
		if len(fields) < 3 || fields[1] != "-" {
			return nil, false
		}
		from, errFrom := strconv.ParseUint(fields[0], 10, 64)
		to, errTo := strconv.ParseUint(fields[2], 10, 64)
		if errFrom != nil || errTo != nil || from > to {
			return nil, false
		}
		spans = append(spans, span{from, to})
	}
	return spans, len(spans) > 0
}
