package dbc

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// toUTF8 returns a file's text in UTF-8, with "\n" ending its lines. DBC files declare no
// encoding: Vector's tools write Windows-1252, others UTF-8, Notepad UTF-16, and a file that
// went through several has some of each.
func toUTF8(data []byte) string {
	if order, ok := utf16Order(data); ok {
		// The decoder replaces what is invalid, and so does not fail.
		data, _ = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
	}
	text := string(data)
	if !utf8.Valid(data) {
		text = mendWindows1252(data)
	}
	text = strings.ReplaceAll(text, "\uFEFF", "")  // a byte-order mark; files joined end to end have several
	text = strings.ReplaceAll(text, "\u00A0", " ") // no-break spaces, from a web page
	text = strings.TrimRight(text, "\x00\x1A")     // filler, and DOS's end of file
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text
}

// utf16Order tells UTF-16 by its byte-order mark, or by the zero half of two ASCII characters.
func utf16Order(data []byte) (order unicode.Endianness, ok bool) {
	switch {
	case len(data) < 4:
		return order, false
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), data[0] != 0 && data[1] == 0 && data[3] == 0:
		return unicode.LittleEndian, true
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), data[1] != 0 && data[0] == 0 && data[2] == 0:
		return unicode.BigEndian, true
	}
	return order, false
}

// mendWindows1252 reads each byte that is not UTF-8 as Windows-1252.
func mendWindows1252(data []byte) string {
	var b strings.Builder
	b.Grow(len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		b.WriteRune(r)
		data = data[size:]
	}
	return b.String()
}
