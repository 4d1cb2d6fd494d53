package dbc

// The lines that lay out frames, BO_ and SG_, go through can-go's parser. It stops at its first
// error and is strict about what does not bear on decoding, so it gets one line at a time, with
// stand-ins for names, ids, ranges and receivers.

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	cango "go.einride.tech/can/pkg/dbc"

	"hvdiag/can"
)

const (
	// maxLength is the longest message, in bytes: the most that a 16-bit length can count.
	maxLength = 1<<16 - 1
	// orphanage is the message in which Vector's editor keeps signals that belong to none.
	orphanage   = "VECTOR__INDEPENDENT_SIG_MSG"
	orphanageID = 0xC0000000
	nobody      = "Vector__XXX"
)

// parseLine returns nil unless the line is one sound definition of the kind asked for.
func parseLine[Def cango.MessageDef | cango.SignalDef](line string) *Def {
	p := cango.NewParser("", []byte(line))
	if p.Parse() != nil || len(p.Defs()) != 1 {
		return nil
	}
	def, _ := any(p.Defs()[0]).(*Def)
	return def
}

// parseID reads a message's id as a key. One too large for 11 bits is extended, flag or no flag.
func parseID(text string) (uint32, error) {
	digits, base := text, 10
	if hex, ok := strings.CutPrefix(strings.ToLower(text), "0x"); ok {
		digits, base = hex, 16
	}
	n, err := strconv.ParseUint(digits, base, 32)
	if err != nil {
		return 0, fmt.Errorf("%s is no message id", brief(text))
	}
	return key(uint32(n), n > can.MaxStandardID), nil
}

// message reads: BO_ 306 Name: 8 Sender
func (p *parser) message(s *statement) error {
	m := &draft{line: s.line, named: map[string][]*Signal{}}
	p.current = m // even if this line is bad, its signals must not join the message before
	args := s.words[1:]
	bad := errors.New("want BO_ ID NAME: LENGTH SENDER; the message's signals are skipped with it")
	if len(args) == 0 {
		return bad
	}
	id, err := parseID(args[0].text)
	if err != nil {
		return bad
	}
	earlier := p.byID[id]
	if earlier == nil {
		p.byID[id] = m
	}
	if len(args) < 3 || s.flaw != "" {
		return bad
	}
	def := parseLine[cango.MessageDef]("BO_ 0 m: " + cleanNumbers(args[2].text) + " n")
	if def == nil || def.Size > maxLength {
		return bad
	}
	p.recognised = true
	m.ID, m.Extended, m.Name, m.Length = id&^extendedBit, id&extendedBit != 0, args[1].text, int(def.Size)
	if len(args) > 3 && args[3].text != nobody {
		m.Sender = args[3].text
	}
	switch {
	case id == orphanageID || m.Name == orphanage:
		return nil
	case m.ID > can.MaxExtendedID:
		return fmt.Errorf("the id of %s has more than 29 bits; the message's signals are skipped with it",
			brief(m.Name))
	case earlier != nil && earlier.Name != "":
		p.warn(s.line, "message %s has the same id as %s on line %d, and is used in its place", brief(m.Name),
			brief(earlier.Name), earlier.line)
	}
	p.byID[id] = m
	p.drafts = append(p.drafts, m)
	return nil
}

// unknown deals with a line that begins with no keyword.
func (p *parser) unknown(s *statement) error {
	keyword := s.words[0].text
	if strings.HasPrefix(strings.ToUpper(keyword), "BO_") ||
		strings.Contains(s.text, ":") && brokenHeading.MatchString(s.text) {
		p.current = &draft{named: map[string][]*Signal{}}
		return fmt.Errorf("%s should be BO_; the message's signals are skipped with it", brief(keyword))
	}
	return fmt.Errorf("%s is no DBC keyword", brief(keyword))
}

// brokenHeading matches a BO_ line whose keyword is damaged or commented out.
var brokenHeading = regexp.MustCompile(`^[^:]*\d+\s+[^\s:]+\s*:\s*\d+(\s+[^\s|]+)?\s*$`)

// signal reads: SG_ Name m1 : 0|16@1+ (0.01,0) [0|655.35] "V" Receiver
func (p *parser) signal(st *statement) error {
	if p.current == nil {
		return errors.New("a signal must follow a BO_ line")
	}
	s, err := p.parseSignal(st)
	if err != nil {
		return err
	}
	m, name := p.current, s.Name
	namesakes := m.named[name]
	if len(namesakes) == maxNamesakes {
		return fmt.Errorf("too many signals are named %s", brief(name))
	}
	if slices.ContainsFunc(namesakes, s.mayMeet) {
		s.Name = fmt.Sprintf("%s_%d", name, len(namesakes)+1)
		p.warn(st.line, "the message already has a signal %s, so this one is called %s", brief(name), brief(s.Name))
	}
	m.named[name] = append(namesakes, s)
	m.Signals = append(m.Signals, s)
	p.lines[s] = st.line
	return nil
}

// maxNamesakes is how many signals of a message may share a name: one for each page of a byte.
const maxNamesakes = 256

// mayMeet reports whether two signals can be in one frame, going by their SG_ lines.
func (s *Signal) mayMeet(other *Signal) bool {
	return s.when == nil || other.when == nil || s.when[0] == other.when[0]
}

func (p *parser) parseSignal(st *statement) (*Signal, error) {
	head, rest, _ := strings.Cut(st.text, ":")
	layout, _, closed := strings.Cut(rest, ")")
	names := strings.Fields(head)
	if !closed || len(names) < 2 || len(names) > 3 {
		return nil, errSignal
	}
	s := &Signal{Name: names[1]}
	marker := ""
	if len(names) == 3 {
		marker, s.Multiplexer = strings.CutSuffix(names[2], "M")
		if marker == "m" && !s.Multiplexer { // some makers' files have m for M
			marker, s.Multiplexer = "", true
		}
	}
	def := p.layout(marker, layout)
	switch {
	case def == nil:
		return nil, errSignal
	case def.Size < 1 || def.Size > 64:
		return nil, fmt.Errorf("signal %s has %d bits, and only 1 to 64 make a number", brief(s.Name), def.Size)
	case def.StartBit >= 8*maxLength:
		return nil, fmt.Errorf("signal %s starts beyond the end of any message", brief(s.Name))
	}
	s.Start, s.Length, s.BigEndian, s.Signed = int(def.StartBit), int(def.Size), def.IsBigEndian, def.IsSigned
	s.Scale, s.Offset = def.Factor, def.Offset
	s.bits, s.scaling = newBitField(s.Start, s.Length, s.BigEndian), newScaling(s.Scale, s.Offset)
	if def.IsMultiplexed {
		s.when = []span{{def.MultiplexerSwitch, def.MultiplexerSwitch}}
	}
	if i := slices.IndexFunc(st.words, func(w word) bool { return w.quoted }); i >= 0 {
		s.Unit = st.words[i].text
	}
	return s, nil
}

// layout parses what an SG_ line says of bits and scaling, or returns nil. Large files repeat
// the same few layouts, so each is parsed once.
func (p *parser) layout(marker, text string) *cango.SignalDef {
	if def := usualLayout(marker, text); def != nil {
		return def
	}
	k := [2]string{marker, text}
	def, seen := p.layouts[k]
	if !seen {
		def = parseLine[cango.SignalDef]("SG_ s " + marker + ":" + cleanNumbers(text) + `)[0|0]""n`)
		p.layouts[k] = def
	}
	return def
}

var errSignal = errors.New(`want SG_ NAME : START|BITS@1+ (SCALE,OFFSET) [MIN|MAX] "UNIT" RECEIVER`)

// cleanNumbers removes the plus signs and leading zeros of numbers, which can-go refuses.
func cleanNumbers(text string) string {
	out := make([]byte, 0, len(text))
	last := byte('|') // the last character kept, blanks aside
	for i := range len(text) {
		c := text[i]
		plus := c == '+' && (last == '(' || last == ',')
		zero := c == '0' && strings.IndexByte("|(,-", last) >= 0 && i+1 < len(text) && '0' <= text[i+1] &&
			text[i+1] <= '9'
		if plus || zero {
			continue
		}
		out = append(out, c)
		if c > ' ' {
			last = c
		}
	}
	return string(out)
}
