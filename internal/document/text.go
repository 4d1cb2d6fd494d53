package document

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// Text returns YAML as UTF-8, without what an editor, a web page or a chat has added to it.
// Each line keeps its number.
func Text(saved []byte) ([]byte, error) {
	text := fromUTF16(saved)
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	text, err := unfence(text)
	if err == nil && !utf8.Valid(text) {
		return fromCodePage(text)
	}
	return plainBlanks(text), err
}

// fromUTF16 knows it by its mark or by the zero in its first character.
func fromUTF16(text []byte) []byte {
	order := unicode.LittleEndian
	switch {
	case len(text) < 2:
		return text
	case text[0] == 0 && text[1] != 0, text[0] == 0xFE && text[1] == 0xFF:
		order = unicode.BigEndian
	case text[0] != 0 && text[1] == 0, text[0] == 0xFF && text[1] == 0xFE:
	default:
		return text
	}
	decoded, _ := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(text) // it replaces what it cannot read
	return decoded
}

var errFence = errors.New("there is text outside the Markdown fence (```): keep only the lines inside it")

// unfence empties the lines of a Markdown fence around the text. A fence that is indented further
// than the first line is part of a value.
func unfence(text []byte) ([]byte, error) {
	if !bytes.Contains(text, []byte("```")) && !bytes.Contains(text, []byte("~~~")) {
		return text, nil
	}
	var kept []byte
	number, margin := 0, -1
	content, closed := false, false
	for line := range bytes.Lines(text) {
		number++
		trimmed := bytes.TrimSpace(line)
		indent := len(line) - len(bytes.TrimLeft(line, " \t"))
		if margin < 0 && len(trimmed) > 0 {
			margin = indent
		}
		switch isFence := bytes.HasPrefix(trimmed, []byte("```")) || bytes.HasPrefix(trimmed, []byte("~~~")); {
		case isFence && indent <= margin:
			line, closed = []byte("\n"), content
		case len(trimmed) == 0 || trimmed[0] == '#':
		case closed:
			return nil, fmt.Errorf("line %d: %w", number, errFence)
		default:
			content = true
		}
		kept = append(kept, line...)
	}
	return kept, nil
}

// oddBlanks look like blanks, but YAML takes them for letters: no-break spaces, and the East Asian one.
const oddBlanks = "\u00A0\u202F\u2007\u3000"

// inLayout matches an odd blank that stands where YAML needs a plain one: at either end of a line,
// after a dash or a key, before a comment, or between the items of a list.
var inLayout = sync.OnceValue(func() *regexp.Regexp {
	const odd = "[" + oddBlanks + "]"
	return regexp.MustCompile(`(?m)^[ -]*(?:[^\s:#]+:)? *` + odd + `|` + odd + ` *\r?$|` + odd + `#\s|` +
		`^[^"'#\n]*[\[{].*` + odd)
})

// plainBlanks puts plain blanks in place of odd ones. If none is in the layout, they were typed as part
// of the text, and those stay that keep a colon or a # from meaning something to YAML.
func plainBlanks(text []byte) []byte {
	if !bytes.ContainsAny(text, oddBlanks) {
		return text
	}
	pasted := inLayout().Match(text)
	plain := make([]byte, 0, len(text))
	for i, r := range string(text) {
		next := text[min(i+utf8.RuneLen(r), len(text)):]
		guards := i > 0 && text[i-1] == ':' || len(next) > 0 && next[0] == '#'
		if strings.ContainsRune(oddBlanks, r) && (pasted || !guards) {
			r = ' '
		}
		plain = utf8.AppendRune(plain, r)
	}
	return plain
}
