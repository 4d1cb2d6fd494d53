// Package asc reads and writes Vector's ASC text logs.
package asc

import (
	"bytes"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// Format is ASC, with all, some or none of its header.
var Format = text.Format{Name: "asc", Detect: detect}

type parser struct {
	file     text.File
	base     uint32
	start    time.Duration // the date in the header
	relative bool          // each time counts from the line before
	offset   time.Duration // of the last line, from the start
	channels format.Channels
}

func newParser(file text.File) *parser { return &parser{file: file, base: 16} }

func detect(line []byte, file text.File) text.Parser {
	if words := text.Words(line); words.Take("date") { // as any title may start
		const header = 5 // lines
		seen := 0
		for line = range file.Ahead {
			if seen++; seen > header || isTelling(line) {
				break
			}
		}
	}
	if !isTelling(line) {
		return nil
	}
	return newParser(file)
}

// isTelling reports whether only ASC has such a line.
func isTelling(line []byte) bool {
	switch words := text.Words(line); {
	case words.Take("base"):
		return words.Take("hex") || words.Take("dec")
	case words.Take("begin"):
		return words.Take("triggerblock")
	}
	return text.IsFrame(line, newParser(text.Trial()))
}

func (p *parser) Parse(line []byte, f *can.Frame) error {
	words := text.Words(line)
	offset, ok := text.Time(words.Next(), time.Second)
	if !ok {
		return p.parseHeader(line)
	}
	if p.relative {
		offset += p.offset
	}
	if f.Time = p.start + offset; offset.Abs() > format.MaxTime || f.Time > format.MaxTime {
		return text.ErrTime
	}
	err := p.parseEvent(words, f)
	if err == nil || err == text.ErrNoFrame { //nolint:errorlint // never wrapped
		p.offset = offset
	}
	return err
}

func (p *parser) parseHeader(line []byte) error {
	switch words := text.Words(line); {
	case words.Take("date"):
		if p.offset = 0; !p.setStart(words) {
			p.file.Warn("the date in the header cannot be read, so the times count from zero")
		}
	case words.Take("begin") && words.Take("triggerblock"):
		p.setStart(words)
	case words.Take("base"):
		if p.base = 16; words.Take("dec") {
			p.base = 10
		}
		p.relative = bytes.Contains(bytes.ToLower(words), []byte("relative"))
	case words.Take("end") && words.Take("triggerblock"):
	case text.HasPrefix(words.Peek(), "//"):
		p.file.Simulated = p.file.Simulated || bytes.Contains(line, []byte(format.SimulatedMark))
	case bytes.Contains(bytes.ToLower(line), []byte("internal events logged")):
	default:
		return text.ErrLine
	}
	return text.ErrNoFrame
}

func (p *parser) setStart(date []byte) bool {
	start, ok := parseDate(date)
	if ok {
		p.start = start
	}
	return ok
}

// parseEvent reads what follows the time.
func (p *parser) parseEvent(words text.Words, f *can.Frame) error {
	word := words.Next()
	parse := (*parser).parseClassic
	switch {
	case len(word) == 0:
		return text.ErrLine
	case text.IsDigit(word[0]):
	case text.Is(word, "canfd"):
		word, parse = words.Next(), (*parser).parseFD
	case text.Is(word, "canxl"):
		return text.ErrXL
	case word[0] < 'A' || word[0] > 'z':
		return text.ErrLine
	default: // Start of measurement, the chip's status, other kinds of bus
		return text.ErrNoFrame
	}
	channel, ok := text.Channel(word)
	if !ok {
		return text.ErrBus
	}
	if err := parse(p, words, f); err != nil {
		return err
	}
	f.Bus = p.channels.Bus(channel)
	return nil
}
