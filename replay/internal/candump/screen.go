package candump

import (
	"bytes"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// Screen is the form that candump prints, with any of its options:
//
//	(000.000100)  can0  RX - -  132   [2]  10 27
var Screen = text.Format{Name: "candump-screen", Detect: func(line []byte, file text.File) text.Parser {
	line = firstFrame(line, file)
	if !text.IsFrame(line, &screenParser{file: text.Trial()}) || isStump(line, file) {
		return nil
	}
	p := &screenParser{file: file, deltas: holdsDeltas(file)}
	if p.deltas {
		file.Warn("the times do not rise, so each was taken as the time since the frame before (candump -td)")
	}
	return p
}}

type screenParser struct {
	file   text.File
	lost   losses
	failed bool // the last frame was an error frame, which -e explains on indented lines
	deltas bool
	now    time.Duration // the sum of the deltas
}

// holdsDeltas tells candump -td from -tz, which look the same. A clock in microseconds rises at
// almost every frame; the time between frames rises at about every other.
func holdsDeltas(file text.File) bool {
	const enough = 200 // frames
	var last time.Duration
	frames, stalls := 0, 0
	for line := range file.Ahead {
		stamp, _ := cutStamp(line)
		t, ok := text.Time(stamp, time.Second)
		if !ok || len(stamp) > len("000.000000000") || bytes.IndexByte(stamp, '.') != 3 {
			if frames == 0 {
				return false
			}
			continue
		}
		if frames > 0 && t <= last {
			stalls++
		}
		if last, frames = t, frames+1; frames == enough {
			break
		}
	}
	return stalls > 0 && 4*stalls >= frames-1
}

func (p *screenParser) Parse(line []byte, f *can.Frame) error {
	if err := p.parse(line, f); err != nil {
		if p.failed && bytes.HasPrefix(line, []byte("\t")) {
			return text.ErrNoFrame
		}
		return p.lost.note(line, err)
	}
	if p.deltas {
		p.now = min(p.now+f.Time.Abs(), format.MaxTime)
		f.Time = p.now
	}
	f.Lost, p.failed = p.lost.take(), f.Is(can.Error)
	return nil
}

func (p *screenParser) parse(line []byte, f *can.Frame) error {
	stamp, words := cutStamp(line)
	name, id := words.Next(), words.Next()
	if sent, ok := text.Direction(id); ok {
		f.Flags |= sent
		if text.Is(words.Next(), "b") {
			f.Flags |= can.BRS
		}
		if text.Is(words.Next(), "e") {
			f.Flags |= can.ESI
		}
		id = words.Next()
	}
	if err := setLength(f, words.Next()); err != nil {
		return err
	}
	if err := setID(f, id); err != nil {
		return err
	}
	if words.Take("remote") && words.Take("request") && !f.Is(can.FD) {
		f.Flags |= can.Remote
	} else if err := setBytes(f, &words); err != nil {
		return err
	}
	if next := words.Peek(); len(next) > 0 && next[0] != '\'' && next[0] != '`' && !text.Is(next, "errorframe") {
		return text.ErrCount
	}
	return setTimeAndBus(f, stamp, name, p.file)
}

// setLength reads [8] for a classic frame, [08] for FD, or a raw length code such as {C}.
func setLength(f *can.Frame, word []byte) error {
	if len(word) == 3 && word[0] == '{' && word[2] == '}' {
		code, ok := text.Byte(word[1:2], 16)
		if f.Len = format.Length(code, false); !ok {
			return text.ErrLength
		}
		return nil
	}
	n, ok := bracketed(word)
	switch digits := len(word) - 2; {
	case !ok:
		return text.ErrLine
	case digits == 1 && n <= 8:
		f.Flags &^= can.BRS | can.ESI
	case digits == 2 && n <= 64:
		f.Flags |= can.FD
	case digits == 4:
		return text.ErrXL
	default:
		return text.ErrLength
	}
	f.Len = uint8(n)
	return nil
}

func bracketed(word []byte) (n uint32, ok bool) {
	if len(word) < 3 || word[0] != '[' || word[len(word)-1] != ']' {
		return 0, false
	}
	return text.Uint(word[1:len(word)-1], 10)
}

// setBytes reads the data: in hex, as bits (-i), or reversed and joined by backticks (-S).
func setBytes(f *can.Frame, words *text.Words) error {
	const bits = 8
	first := words.Peek()
	if f.Len == 0 || len(first) <= 2 {
		return words.Bytes(f, 16)
	}
	reversed := bytes.IndexByte(first, '`') > 0
	var joined []byte
	if reversed {
		joined = words.Next()
	}
	for i := range f.Len {
		var word []byte
		if reversed {
			word, joined, _ = bytes.Cut(joined, []byte("`"))
			i = f.Len - 1 - i
		} else {
			word = words.Next()
		}
		value, ok := text.Uint(word, 2)
		if len(word) != bits {
			value, ok = text.Uint(word, 16)
			ok = ok && len(word) == 2
		}
		if f.Data[i] = byte(value); !ok {
			return text.ErrData
		}
	}
	return text.Words(joined).End()
}
