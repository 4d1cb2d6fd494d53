package elm

import (
	"bytes"
	"slices"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

// replies begin the lines with which the adapter answers, from the ELM327's data sheet.
var replies = []string{"ok", "?", "elm327", "stn", "obdlink", "searching", "stopped", "no data", "buffer full",
	"bus init", "bus busy", "can error", "unable to connect", "auto", "iso 15765", "sae j1939", "lv reset"}

// settings is how the adapter has been told to show frames. Without ids, a frame's first bytes
// could pass for an extended id.
type settings struct {
	ids      bool // ATH1
	noBlanks bool // ATS0
}

// isCommand reports whether the line is a command to the adapter itself.
func isCommand(line []byte) bool {
	const longest = len("STFAP 18FF50E5, 1FFFFFFF")
	line = bytes.Trim(line, "> \t")
	if len(line) < len("ATZ") || len(line) > longest {
		return false
	}
	return text.HasPrefix(line, "at") || text.HasPrefix(line, "stm") || text.HasPrefix(line, "stf") ||
		text.HasPrefix(line, "stp") || text.HasPrefix(line, "stc")
}

// isReply reports whether the line is a prompt, with any request typed at it, or an answer in words.
func isReply(line []byte) bool {
	line = text.Trim(line)
	if len(line) == 0 || line[0] == '>' {
		return true
	}
	_, isVoltage := text.ParseNumber(bytes.TrimSuffix(line, []byte("V")))
	return isVoltage && line[len(line)-1] == 'V' ||
		slices.ContainsFunc(replies, func(reply string) bool { return text.HasPrefix(line, reply) })
}

func mentions(line []byte, lower string) bool {
	return bytes.Contains(bytes.ToLower(line), []byte(lower))
}

func (s *settings) obey(command []byte) {
	switch string(bytes.ToUpper(bytes.Join(bytes.Fields(bytes.TrimLeft(command, "> \t")), nil))) {
	case "ATZ", "ATD", "ATWS":
		*s = settings{}
	case "ATH0":
		s.ids = false
	case "ATH1":
		s.ids = true
	case "ATS0":
		s.noBlanks = true
	case "ATS1":
		s.noBlanks = false
	}
}

// frame reads an id, the length if ATD1 shows it, and the data or RTR.
func (s *settings) frame(line []byte, f *can.Frame) error {
	line, remark, remarked := bytes.Cut(cutPrompt(text.Trim(line)), []byte("<"))
	// A frame that is no diagnostic message is a "data error" to the adapter, though it came whole.
	if remarked && !text.Is(remark, "data error") {
		return text.ErrData
	}
	var rest text.Words
	var err error
	if line = text.Trim(line); bytes.IndexByte(line, ' ') < 0 {
		rest, err = s.cutJoinedID(line, f)
	} else {
		rest, err = s.cutID(line, f)
	}
	if err != nil {
		return err
	}
	if err := setData(f, rest); err != nil {
		return err
	}
	if f.Is(can.Extended) && !s.ids {
		return errNoID
	}
	s.ids = true
	return nil
}

// cutPrompt drops the prompt before an answer, which follows it where requests are not echoed.
// No request starts with three digits and a blank.
func cutPrompt(line []byte) []byte {
	if len(line) > len(">7E8 ") && line[0] == '>' && bytes.IndexByte(line, ' ') == len(">7E8") {
		return line[1:]
	}
	return line
}

// cutID reads three digits, or four pairs of them.
func (s *settings) cutID(words text.Words, f *can.Frame) (rest text.Words, err error) {
	if first := words.Peek(); len(first) != 2 {
		words.Next()
		return setID(f, first, words)
	}
	var id [8]byte
	for i := 0; i < len(id); i += 2 {
		pair := words.Next()
		if _, ok := text.Byte(pair, 16); !ok || len(pair) != 2 {
			return nil, text.ErrLine
		}
		copy(id[i:], pair)
	}
	if !s.ids {
		return nil, errNoID
	}
	return setID(f, id[:], words)
}

// cutJoinedID reads a line with no blanks, where an odd number of digits shows an id of three.
func (s *settings) cutJoinedID(line []byte, f *can.Frame) (rest text.Words, err error) {
	switch {
	case len(line) > 3 && len(line)%2 == 1:
		return setID(f, line[:3], line[3:])
	case len(line) > 8 && s.noBlanks:
		return setID(f, line[:8], line[8:])
	}
	return nil, text.ErrLine
}

func setID(f *can.Frame, digits []byte, rest text.Words) (text.Words, error) {
	err := text.SetID(f, digits, 16, len(digits) == 8)
	if err != nil || len(digits) != 8 && (len(digits) != 3 || f.Is(can.Extended)) {
		return nil, text.ErrLine
	}
	return rest, nil
}

func setData(f *can.Frame, words text.Words) error {
	stated, known := uint8(0), len(words.Peek()) == 1
	if known {
		if stated = words.Next()[0] - '0'; stated > 8 {
			return text.ErrLength
		}
	}
	if words.Take("rtr") {
		f.Flags, f.Len = f.Flags|can.Remote, stated
		return words.End()
	}
	for word := words.Next(); len(word) > 0; word = words.Next() {
		n, ok := text.Hex(f.Data[f.Len:8], word)
		if !ok {
			return text.ErrData
		}
		f.Len += uint8(n)
	}
	if known && f.Len != stated || !known && f.Len == 0 {
		return text.ErrCount
	}
	return nil
}
