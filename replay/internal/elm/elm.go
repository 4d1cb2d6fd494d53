// Package elm reads what a terminal has captured of an ELM327, or of one of its relatives, that
// was monitoring a bus or asking questions on it:
//
//	>ATH1
//	OK
//	>ATMA
//	132 10 27
//	18 FF 50 E5 0E 10
package elm

import (
	"bytes"
	"errors"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

var (
	errNoID    = errors.New("the adapter was not showing ids: send ATH1, and capture again")
	errRequest = errors.New("probably a request that was typed at the prompt")
)

// Format is such a capture.
var Format = text.Format{Name: "elm327", Detect: detect}

// firstDiagnosticID starts the ids whose frames may rightly differ in length.
const firstDiagnosticID = 0x700

type parser struct {
	file text.File
	settings
	lengths  *format.UsualLengths
	standard bool // the capture has standard ids
	afterCut bool
	prompted bool // the line before was a prompt alone
	lost     uint32
	clock    text.Clock
}

// detect takes a command, the greeting or a frame with blanks in it, if frames follow.
func detect(line []byte, file text.File) text.Parser {
	_, line, _ = cutTime(line)
	commanded := isCommand(line) || text.HasPrefix(bytes.TrimLeft(line, "> "), "elm327")
	trial := settings{ids: true}
	if !commanded && (bytes.IndexByte(text.Trim(line), ' ') < 0 || trial.frame(line, new(can.Frame)) != nil) {
		return nil
	}
	p := &parser{file: file, lengths: new(format.UsualLengths), clock: text.Clock{Period: text.Day, Reach: time.Hour}}
	trial = settings{}
	frames, standard, others, hex := 0, 0, 0, false
	for line := range file.Ahead {
		var f can.Frame
		_, line, _ = cutTime(line)
		switch err := trial.frame(line, &f); {
		case err == nil && !f.Is(can.Extended):
			p.lengths.Add(&f)
			standard++
			fallthrough
		case err == nil, errors.Is(err, errNoID):
			frames, hex = frames+1, hex || bytes.ContainsAny(line, "ABCDEFabcdef")
		case isCommand(line):
			trial.obey(line)
		case !isReply(line):
			others++
		}
	}
	if frames == 0 || 2*frames < others || !commanded && (!hex || standard == 0) {
		return nil
	}
	p.standard = standard > 0
	p.ids = p.standard // ATH1 may have been sent before the capture began
	return p
}

func (p *parser) Parse(line []byte, f *can.Frame) error {
	at, line, timed := cutTime(line)
	err := p.frame(line, f)
	prompted := p.prompted
	p.prompted = string(text.Trim(line)) == ">"
	switch {
	case err == nil && prompted && f.Is(can.Extended) && p.standard:
		return errRequest
	case err == nil:
	case isCommand(line):
		p.obey(line)
		return text.ErrNoFrame
	case mentions(line, "buffer full") && isReply(line):
		p.lost = 1
		return text.ErrNoFrame
	case mentions(line, "buffer full"): // after a frame that it cut
		p.lost = 1
		return err
	case isReply(line):
		return text.ErrNoFrame
	default:
		p.afterCut = errors.Is(err, text.ErrData)
		return err
	}
	cut := p.isCut(f)
	if p.afterCut = cut && !p.afterCut; cut {
		return text.ErrUnusual
	}
	if bytes.IndexByte(line, '<') >= 0 {
		p.file.Warn("the adapter was formatting frames, and may have left out their last bytes: send ATCAF0 first")
	}
	f.Time, f.Lost, p.lost = 0, p.lost, 0
	if timed {
		f.Time = p.clock.Unwrap(at, p.file.Notes)
	} else {
		f.Flags |= can.Untimed
	}
	return nil
}

// isCut reports whether what was read as a frame is more likely a piece of one.
func (p *parser) isCut(f *can.Frame) bool {
	switch {
	case f.Is(can.Extended) && p.afterCut: // the rest of that line
		return true
	case f.Is(can.Extended): // with no blanks, a standard frame that lacks a digit looks so
		const lastFiveDigits = 20 // bits
		return p.noBlanks && p.lengths.Of(f.ID>>lastFiveDigits) > 0
	case f.Is(can.Remote), f.ID >= firstDiagnosticID:
		return false
	}
	p.lengths.Add(f)
	return f.Len != p.lengths.Of(f.ID)
}

// MayBeCut doubts a short frame that no other of its id bears out.
func (p *parser) MayBeCut(f *can.Frame) bool {
	const once = 2 // the look ahead has counted it too
	return f.Len < 8 && !f.Is(can.Extended|can.Remote) && p.lengths[f.ID][f.Len] <= once
}

// cutTime drops the time that some terminals put before each line: 14:07:09.250, or that in
// square brackets, perhaps with a date.
func cutTime(line []byte) (t time.Duration, rest []byte, ok bool) {
	words := text.Words(line)
	stamp := words.Next()
	if line := text.Trim(line); len(line) > 0 && line[0] == '[' {
		stamp, words, _ = bytes.Cut(line[1:], []byte("]"))
	}
	if t, ok = text.DateTime(stamp); !ok && bytes.Count(stamp, []byte(":")) >= 2 {
		t, ok = text.TimeOfDay(stamp, time.Millisecond)
	}
	if !ok {
		return 0, line, false
	}
	return t, words, true
}
