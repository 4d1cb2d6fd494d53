package text

import "hvdiag/can"

// Words is what is left of a line whose words are parted by blanks.
type Words []byte

// IsBlank reports whether c parts words. NUL does: fixed-width exports pad with it.
func IsBlank(c byte) bool { return c <= ' ' && (c == ' ' || c == '\t' || c == 0) }

// Next takes the next word. It is empty at the end of the line.
func (w *Words) Next() []byte {
	line, start := *w, 0
	for start < len(line) && IsBlank(line[start]) {
		start++
	}
	end := start
	for end < len(line) && !IsBlank(line[end]) {
		end++
	}
	*w = line[end:]
	return line[start:end]
}

// Last takes the last word.
func (w *Words) Last() []byte {
	line := Trim(*w)
	start := len(line)
	for start > 0 && !IsBlank(line[start-1]) {
		start--
	}
	*w = line[:start]
	return line[start:]
}

// Peek returns the next word and leaves it.
func (w Words) Peek() []byte { return w.Next() }

// Take takes the next word if it is the given one, in any case.
func (w *Words) Take(word string) bool {
	rest := *w
	if !Is(rest.Next(), word) {
		return false
	}
	*w = rest
	return true
}

// Bytes takes f.Len words as the frame's data, in base 16 or 10.
func (w *Words) Bytes(f *can.Frame, base uint32) error {
	line, i := *w, uint8(0)
	for ; i < f.Len && base == 16 && len(line) > 3 && line[0] == ' ' && line[3] == ' '; i++ { // the usual form
		pair := Pair(line[1], line[2])
		if pair > 0xFF {
			break
		}
		f.Data[i], line = byte(pair), line[3:]
	}
	for *w = line; i < f.Len; i++ {
		word := w.Next()
		value, ok := Byte(word, base)
		if len(word) == 0 {
			return ErrCount
		} else if !ok {
			return ErrData
		}
		f.Data[i] = value
	}
	return nil
}

// End checks that nothing follows the data.
func (w Words) End() error {
	if len(w.Peek()) > 0 {
		return ErrCount
	}
	return nil
}

// Trim drops the blanks around a word.
func Trim(word []byte) []byte {
	for len(word) > 0 && IsBlank(word[0]) {
		word = word[1:]
	}
	for len(word) > 0 && IsBlank(word[len(word)-1]) {
		word = word[:len(word)-1]
	}
	return word
}

// Is reports whether the word is the given one, in any case. That is given in lower case.
func Is(word []byte, lower string) bool { return len(word) == len(lower) && HasPrefix(word, lower) }

// HasPrefix reports whether the word starts so, in any case. The prefix is given in lower case.
func HasPrefix(word []byte, lower string) bool {
	if len(word) < len(lower) {
		return false
	}
	for i := range len(lower) {
		c := word[i]
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		if c != lower[i] {
			return false
		}
	}
	return true
}

// Direction reads Rx or Tx as a frame's flags.
func Direction(word []byte) (flags can.Flags, ok bool) {
	if Is(word, "tx") {
		return can.Sent, true
	}
	return 0, Is(word, "rx")
}
