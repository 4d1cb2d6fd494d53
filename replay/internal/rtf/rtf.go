// Package rtf takes the text out of rich text, as which TextEdit and WordPad save a log that was pasted into them.
package rtf

import (
	"bufio"
	"slices"

	"hvdiag/replay/internal/text"
)

// Magic starts every such file.
const Magic = `{\rtf`

// hidden are the words that open a group with no text of the document in it.
var hidden = []string{"*", "fonttbl", "colortbl", "stylesheet", "info", "pict", "header", "footer"}

// characters are what some words stand for. All others only choose fonts and the like.
var characters = map[string]byte{
	"\n": '\n', "\r": '\n', "par": '\n', "line": '\n', "tab": '\t', "~": ' ', `\`: '\\', "{": '{', "}": '}',
}

// Reader gives the text.
type Reader struct {
	in     *bufio.Reader
	depth  int // of groups
	hiding int // the depth of the hidden group that is open, or 0
	word   []byte
}

// NewReader reads rich text from its first byte.
func NewReader(in *bufio.Reader) *Reader { return &Reader{in: in} }

func (r *Reader) Read(p []byte) (n int, err error) {
	for n < len(p) && (n == 0 || r.in.Buffered() > 0) {
		c, err := r.in.ReadByte()
		if err != nil {
			return n, err
		}
		if c = r.take(c); c != 0 && r.hiding == 0 {
			p[n] = c
			n++
		}
	}
	return n, nil
}

// take returns the character that begins with a byte, or 0 for none.
func (r *Reader) take(c byte) byte {
	switch c {
	case '\\':
		return r.control()
	case '{':
		r.depth++
	case '}':
		if r.depth--; r.depth < r.hiding {
			r.hiding = 0
		}
		if r.depth == 0 {
			return '\n' // the last line is whole
		}
	case '\r', '\n':
	default:
		return c
	}
	return 0
}

// control reads what follows a backslash: one sign, or letters with perhaps a number and a blank.
func (r *Reader) control() byte {
	const longest = 32 // letters
	r.word = r.word[:0]
	for c := r.peek(); c|0x20-'a' < 26 && len(r.word) < longest; c = r.peek() {
		r.word = append(r.word, r.next())
	}
	if len(r.word) == 0 {
		r.word = append(r.word, r.next())
	} else {
		if r.peek() == '-' {
			r.next()
		}
		for text.IsDigit(r.peek()) {
			r.next()
		}
		if r.peek() == ' ' {
			r.next()
		}
	}
	if string(r.word) == "'" { // a byte in hex
		return byte(min(text.Pair(r.next(), r.next()), 0xFF))
	}
	if r.hiding == 0 && slices.ContainsFunc(hidden, func(word string) bool { return word == string(r.word) }) {
		r.hiding = r.depth
	}
	return characters[string(r.word)]
}

// peek and next give 0 at the end, and leave it to Read to find out why.
func (r *Reader) peek() byte {
	if ahead, _ := r.in.Peek(1); len(ahead) > 0 {
		return ahead[0]
	}
	return 0
}

func (r *Reader) next() byte {
	c, _ := r.in.ReadByte()
	return c
}
