// Package busmaster reads the logs of BusMaster, and SavvyCAN's imitation of them:
//
//	22:20:14:9920 Rx 1 0x132 s 2 10 27
package busmaster

import (
	"bytes"
	"errors"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// Format is a log of one or more sessions.
var Format = text.Format{Name: "busmaster", Detect: detect}

var errType = errors.New("the type of the row is not known")

var types = [...]struct {
	name  string
	flags can.Flags
}{
	{"s", 0}, {"x", can.Extended}, {"sr", can.Remote}, {"xr", can.Extended | can.Remote},
	{"s-fd", can.FD}, {"x-fd", can.Extended | can.FD},
}

// mode says what the times of the rows count from.
type mode int

const (
	system   mode = iota // midnight
	absolute             // the start of the session
	relative             // the row before
)

type parser struct {
	file     text.File
	tick     time.Duration
	base     uint32
	mode     mode
	date     time.Duration // the midnight before the session
	start    time.Duration // the session's time of day
	elapsed  time.Duration // in relative mode
	clock    text.Clock
	channels format.Channels
}

func newParser(file text.File, tick time.Duration) *parser {
	return &parser{file: file, tick: tick, base: 16, clock: text.Clock{Period: text.Day, Reach: text.Day / 2}}
}

func detect(line []byte, file text.File) text.Parser {
	const own = 100 * time.Microsecond
	if !text.HasPrefix(text.Trim(line), "***busmaster") && !text.IsFrame(line, newParser(text.Trial(), own)) {
		return nil
	}
	// BusMaster writes four digits of tenths of a millisecond; SavvyCAN up to three of milliseconds.
	for line := range file.Ahead {
		word := text.Words(line).Peek()
		if _, ok := text.TimeOfDay(word, own); ok && len(word)-1-bytes.LastIndexByte(word, ':') == 4 {
			return newParser(file, own)
		}
	}
	return newParser(file, time.Millisecond)
}

func (p *parser) Parse(line []byte, f *can.Frame) error {
	words := text.Words(line)
	stamp := words.Next()
	if bytes.HasPrefix(stamp, []byte("***")) {
		p.parseHeader(bytes.Trim(line, "* \t"))
		return text.ErrNoFrame
	}
	sent, ok := text.Direction(words.Next())
	if !ok {
		return text.ErrLine
	}
	t, ok := text.TimeOfDay(stamp, p.tick)
	if !ok {
		return text.ErrTime
	}
	channel, ok := text.Channel(words.Next())
	if !ok {
		return text.ErrBus
	}
	f.Flags = sent
	if err := p.parseFrame(words, f); err != nil {
		return err
	}
	f.Time, f.Bus = p.date+p.sinceMidnight(t), p.channels.Bus(channel)
	return nil
}

func (p *parser) sinceMidnight(t time.Duration) time.Duration {
	switch p.mode {
	case absolute:
		return p.start + t
	case relative:
		p.elapsed = min(p.elapsed+t, format.MaxTime/16)
		return p.start + p.elapsed
	default:
		return p.clock.Unwrap(t, p.file.Notes)
	}
}

func (p *parser) parseFrame(words text.Words, f *can.Frame) error {
	id, kind := words.Next(), words.Next()
	if text.Is(id, "err") || text.Is(kind, "err") {
		format.BusError(f)
		return nil
	}
	known := false
	for _, t := range types {
		if text.Is(kind, t.name) {
			f.Flags, known = f.Flags|t.flags, true
			break
		}
	}
	if !known {
		return errType
	}
	base := p.base
	if text.HasPrefix(id, "0x") {
		id, base = id[2:], 16
	}
	if err := text.SetID(f, id, base, false); err != nil {
		return err
	}
	n, ok := text.Byte(words.Next(), 10)
	if f.Len = n; !ok || n > format.Length(15, f.Is(can.FD)) {
		return text.ErrLength
	}
	if f.Is(can.Remote) {
		return nil
	}
	if err := words.Bytes(f, p.base); err != nil {
		return err
	}
	return words.End()
}

func (p *parser) parseHeader(line []byte) {
	const startLine = "start date and time"
	switch {
	case text.Is(line, "hex"):
		p.base = 16
	case text.Is(line, "dec"):
		p.base = 10
	case text.Is(line, "system mode"):
		p.mode = system
	case text.Is(line, "absolute mode"):
		p.mode = absolute
	case text.Is(line, "relative mode"):
		p.mode = relative
	case text.HasPrefix(line, startLine):
		p.begin(line[len(startLine):])
	}
}

// begin starts a session at a date such as "23:9:2015 22:17:28:928".
func (p *parser) begin(words text.Words) {
	var parts [3]uint32
	for i, part := range bytes.SplitN(words.Next(), []byte(":"), len(parts)) {
		parts[i], _ = text.Uint(part, 10)
	}
	date, isDate := text.Date(parts[2], parts[1], parts[0])
	start, isTime := text.TimeOfDay(words.Next(), time.Millisecond)
	if !isDate || !isTime {
		p.file.Warn("the date in the header cannot be read, so the times have none")
		return
	}
	p.date, p.start, p.elapsed, p.clock = date, start, 0, newParser(p.file, p.tick).clock
	p.clock.Unwrap(start, p.file.Notes) // midnight may pass before the first row
}
