// Package trc reads the trace files of PEAK's PCAN tools, versions 1.0 to 3.0.
package trc

import (
	"bytes"
	"errors"
	"strings"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// unixDay is 1 January 1970 in the header's days since 30 December 1899.
const unixDay = 25569

// Format is TRC.
var Format = text.Format{Name: "trc", Detect: detect}

// usualColumns are those of a file that does not list them.
var usualColumns = map[string]string{"2.0": "NOTIdlD", "2.1": "NOTBIdRLD", "3.0": "NOTBIdRVSArsLD"}

var (
	errType    = errors.New("the type of the row is not known")
	errColumns = errors.New("$COLUMNS lacks the time, the id, the length or the data")
)

type parser struct {
	file     text.File
	start    time.Duration
	columns  string // a letter for each; empty in version 1
	channels format.Channels
}

func detect(line []byte, file text.File) text.Parser {
	if isComment(line) { // which would otherwise pass for a table's header
		for line = range file.Ahead {
			if key, _ := cutKey(line); key != "" || !isComment(line) {
				break
			}
		}
	}
	if key, _ := cutKey(line); key == "" && !text.IsFrame(line, &parser{file: text.Trial()}) {
		return nil
	}
	return &parser{file: file}
}

func isComment(line []byte) bool { return bytes.HasPrefix(text.Trim(line), []byte(";")) }

// cutKey parts a line such as ;$FILEVERSION=2.1. For any but the format's own keys it gives none.
func cutKey(line []byte) (key, value string) {
	rest, found := bytes.CutPrefix(text.Trim(line), []byte(";$"))
	if !found {
		return "", ""
	}
	key, value, _ = strings.Cut(string(rest), "=")
	if key = strings.ToUpper(strings.TrimSpace(key)); key != "FILEVERSION" && key != "STARTTIME" && key != "COLUMNS" {
		return "", ""
	}
	return key, strings.Trim(value, "; \t")
}

func (p *parser) Parse(line []byte, f *can.Frame) error {
	var r row
	var err error
	switch {
	case isComment(line):
		p.setKey(cutKey(line))
		return text.ErrNoFrame
	case p.columns == "":
		err = r.splitOld(line)
	default:
		err = r.split(line, p.columns)
	}
	if err != nil {
		return err
	}
	offset, ok := text.Time(r.offset, time.Millisecond)
	if f.Time = p.start + offset; !ok || f.Time > format.MaxTime {
		return text.ErrTime
	}
	if err := r.setFrame(f); err != nil {
		return err
	}
	if r.bus != nil {
		channel, ok := text.Channel(r.bus)
		if !ok {
			return text.ErrBus
		}
		f.Bus = p.channels.Bus(channel)
	}
	return nil
}

func (p *parser) setKey(key, value string) {
	switch key {
	case "FILEVERSION":
		p.columns = usualColumns[value]
	case "COLUMNS":
		p.columns = strings.NewReplacer(",", "", " ", "").Replace(value)
		// In a file that was saved all in one case, the letters that differ by case are lost.
		if upper := strings.ToUpper(p.columns); p.columns == upper || p.columns == strings.ToLower(upper) {
			for _, usual := range usualColumns {
				if strings.EqualFold(usual, upper) {
					p.columns = usual
				}
			}
		}
	case "STARTTIME":
		// A float would lose microseconds. The days are read in a power of ten, then taken 8.64 times.
		const scale = 10000 * time.Second
		days, ok := text.Time([]byte(value), scale)
		if days -= unixDay * scale; ok && days >= 0 && days < format.MaxTime/9 {
			p.start = (days / 100 * 864).Round(time.Microsecond)
		} else {
			p.file.Warn("the start time in the header cannot be read, so the times count from zero")
		}
	}
}
