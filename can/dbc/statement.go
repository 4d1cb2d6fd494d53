package dbc

import (
	"iter"
	"strings"
)

// maxWords bounds the words kept of one statement. It allows a value table for all of 16 bits.
const maxWords = 1 << 18

// statement is one definition in a file. It ends at a semicolon or, as those are often
// missing, where the next one begins.
type statement struct {
	line  int
	text  string
	words []word // the first is the keyword
	flaw  string // why it could not be split into words, if so
}

// word is a bare word or the inside of a quoted string. Colons and commas only part words.
type word struct {
	text   string
	quoted bool
}

// keywords holds every word that begins a statement. It is true for those that end with
// their line whatever follows.
var keywords = map[string]bool{
	"VERSION": true, "NS_": true, "BS_": true, "BU_": true, "BO_": true, "SG_": true,

	"BA_": false, "BA_DEF_": false, "BA_DEF_DEF_": false, "BA_DEF_DEF_REL_": false,
	"BA_DEF_REL_": false, "BA_DEF_SGTYPE_": false, "BA_REL_": false, "BA_SGTYPE_": false,
	"BO_TX_BU_": false, "BU_BO_REL_": false, "BU_EV_REL_": false, "BU_SG_REL_": false,
	"CAT_": false, "CAT_DEF_": false, "CM_": false, "ENVVAR_DATA_": false, "EV_": false,
	"EV_DATA_": false, "FILTER": false, "NS_DESC_": false, "SGTYPE_": false, "SGTYPE_VAL_": false,
	"SG_MUL_VAL_": false, "SIGTYPE_VALTYPE_": false, "SIG_GROUP_": false, "SIG_TYPE_REF_": false,
	"SIG_VALTYPE_": false, "VAL_": false, "VAL_TABLE_": false,
}

// statements splits a file. Each statement is valid until the next.
func statements(text string) iter.Seq[*statement] {
	return func(yield func(*statement) bool) {
		s := statement{line: 1}
		for text != "" {
			s.words, s.flaw = s.words[:0], ""
			end := s.scan(text)
			s.text, text = text[:end], text[end:]
			if len(s.words) > 0 && !yield(&s) {
				return
			}
			s.line += strings.Count(s.text, "\n")
		}
	}
}

// scan takes the words of the statement that text begins with, and returns its length.
func (s *statement) scan(text string) int {
	for i := 0; i < len(text); {
		switch c := text[i]; {
		case c == '\n':
			next := strings.TrimLeft(text[i:], " \t\n")
			if i = len(text) - len(next); !s.mayWrap() || !continues(next) {
				return i
			}
		case c == ';' && s.mayWrap():
			return i + 1
		case c == '"':
			length, ok := quotedLength(text[i+1:], s.mayWrap())
			if !ok {
				s.add(word{})
				s.flaw = "a quotation mark is missing"
				return i + lineLength(text[i:])
			}
			s.add(word{strings.ReplaceAll(text[i+1:i+1+length], `\"`, `"`), true})
			i += length + 2
		case parts(c):
			i++
		case strings.HasPrefix(text[i:], "//") && (len(s.words) > 0 || !hidesHeading(text[i:])):
			i += lineLength(text[i:])
		default:
			length := wordLength(text[i:])
			if text[i:i+length] == "SG_" && len(s.words) > 0 && (s.words[0].text == "BO_" || s.words[0].text == "SG_") {
				return i // two lines that were run together
			}
			s.add(word{text: text[i : i+length]})
			i += length
		}
	}
	return len(text)
}

func (s *statement) add(w word) {
	if len(s.words) == maxWords {
		s.flaw = "it is too long"
		return
	}
	s.words = append(s.words, w)
}

// mayWrap reports whether the statement is of a kind that may go on over several lines.
func (s *statement) mayWrap() bool {
	if len(s.words) == 0 {
		return false
	}
	oneLine, known := keywords[s.words[0].text]
	return known && !oneLine
}

// continues reports whether a line carries on the statement before it.
func continues(text string) bool {
	return text != "" && strings.IndexByte(`0123456789-",;`, text[0]) >= 0
}

// quotedLength finds the end of a string, given what follows its opening quotation mark.
func quotedLength(text string, mayWrap bool) (length int, ok bool) {
	for ; ; length++ {
		next := strings.IndexByte(text[length:], '"')
		if next < 0 {
			return 0, false
		}
		length += next
		// A backslash escapes the mark, unless it is the last character of a path: "C:\logs\";
		if length == 0 || text[length-1] != '\\' || endsLine(text[length+1:]) {
			break
		}
	}
	_, later, wraps := strings.Cut(text[:length], "\n")
	if !wraps {
		return length, true
	}
	// A mark in the middle of some later statement opens that one's string.
	after := strings.TrimLeft(text[length+1:], " \t")
	ends := after == "" || after[0] == ';' || after[0] == '\n'
	return length, mayWrap && (ends || !holdsStatement(later))
}

// hidesHeading reports whether a remark is a BO_ line that was commented out without its signals.
func hidesHeading(text string) bool {
	line, next, _ := strings.Cut(text, "\n")
	return strings.HasPrefix(strings.TrimLeft(line, "/ \t"), "BO_ ") &&
		strings.HasPrefix(strings.TrimLeft(next, " \t"), "SG_ ")
}

// endsLine reports whether text is a semicolon and then nothing more on its line.
func endsLine(text string) bool {
	rest, ok := strings.CutPrefix(text, ";")
	rest = strings.TrimLeft(rest, " \t")
	return ok && (rest == "" || rest[0] == '\n')
}

func holdsStatement(text string) bool {
	for line := range strings.Lines(text) {
		line = strings.TrimLeft(line, " \t")
		if _, known := keywords[line[:wordLength(line)]]; known {
			return true
		}
	}
	return false
}

func parts(c byte) bool { return c <= ' ' || c == ':' || c == ',' || c == ';' }

func wordLength(text string) int {
	for i := range len(text) {
		if c := text[i]; parts(c) || c == '"' && (i == 0 || text[i-1] != '\\') {
			return i
		}
	}
	return len(text)
}

func lineLength(text string) int {
	if i := strings.IndexByte(text, '\n'); i >= 0 {
		return i
	}
	return len(text)
}
