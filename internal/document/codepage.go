package document

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/charmap"
)

// sameEverywhere are the signs that have one place in all of Windows' alphabetic code pages.
const sameEverywhere = "°±µ§©«»–—‘’“”…\u00A0"

// notWestern matches what text in another code page looks like when it is read as Windows-1252.
var notWestern = sync.OnceValue(func() *regexp.Regexp {
	const letter, sign = `[À-ÿŠšŽžŒœ]`, `[\x{80}-\x{9F}¡-¯²-´¶-¿×÷ƒˆ˜†‡‰‚„‹›\x{FFFD}]`
	return regexp.MustCompile(strings.Join([]string{
		`[\x{80}-\x{9F}\x{FFFD}]`, // bytes that it does not use
		// Cyrillic, Greek and the East Asian scripts: words with no plain letter.
		letter + `{4}`, `(?:^|[^\pL])` + letter + `{2,}(?:$|[^\pL])`,
		sign + letter + `[^ -~]|` + letter + `[^ -~\s]` + sign,
		// Shift JIS, whose first bytes are signs here.
		`ƒ`, `[^ -~\pL\s]{4}`,
		// Central European and Turkish letters, which become signs inside words, or letters of no one language.
		`\pL[³¹¿¾¥£¯º¼]\pL|\pL³?[¹¿¾¥]|(?:^|\s)[³£¯¾]\pL`, `ì\pL`, `[aeiou]ù\pL|[^oO\PL]ù\pL`, `[ýþð]`,
		`(?s)ø.*[áíšž]|[áíšž].*ø`,
	}, "|"))
})

// fromCodePage reads the lines that are not UTF-8 as Windows-1252. A file does not say its code page,
// so it is refused if it does not look Western and more than its comments depends on that.
func fromCodePage(saved []byte) ([]byte, error) {
	var text, guessed []byte
	for line := range bytes.Lines(saved) {
		if !utf8.Valid(line) {
			line = fromWindows1252(line)
			guessed = append(guessed, line...)
		}
		text = append(text, line...)
	}
	text = plainBlanks(text)
	var root yaml.Node
	if !notWestern().Match(guessed) || yaml.Unmarshal(text, &root) != nil { // the caller's own parsing will say why
		return text, nil
	}
	isGuess := func(r rune) bool {
		return r >= utf8.RuneSelf && !strings.ContainsRune(sameEverywhere, r) && bytes.ContainsRune(guessed, r)
	}
	if line := firstWith(&root, isGuess); line > 0 {
		return nil, fmt.Errorf("line %d: the text is not UTF-8, and its code page cannot be told: "+
			"save the file as UTF-8", line)
	}
	return text, nil
}

// fromWindows1252 leaves alone the accented letters in a line that are UTF-8 already.
func fromWindows1252(line []byte) (text []byte) {
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if r > 'ÿ' {
			r, size = charmap.Windows1252.DecodeByte(line[0]), 1
		}
		text, line = utf8.AppendRune(text, r), line[size:]
	}
	return text
}

// firstWith returns the line of the first key or value that has such a character, or 0.
func firstWith(node *yaml.Node, such func(rune) bool) int {
	if strings.ContainsFunc(node.Value, such) {
		return node.Line
	}
	for _, child := range node.Content {
		if line := firstWith(child, such); line > 0 {
			return line
		}
	}
	return 0
}
