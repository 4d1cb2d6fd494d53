package text

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/transform"
)

const (
	byteOrderMark = "\uFEFF"
	escape        = 0x1B
	// frameInGBK is the Chinese word for a frame, which the Chinese programs put on every line of a log.
	frameInGBK = "\xD6\xA1"
)

// gbk keeps no state, so all may share it.
var gbk = simplifiedchinese.GBK.NewDecoder()

// tidy appends the line as UTF-8, without what editors, terminals and spreadsheets add to one.
// Bytes that are not UTF-8 are taken as Windows-1252, or as GBK in a line that shows itself Chinese.
func tidy(dst, line []byte) []byte {
	if bytes.Contains(line, []byte(frameInGBK)) && !utf8.Valid(line) {
		start := len(dst)
		dst, _, _ = transform.Append(gbk, dst, line) // it replaces what it cannot read
		end := len(dst)
		dst = tidy(dst, dst[start:end])
		return append(dst[:start], dst[end:]...)
	}
	line = unwrap(bytes.TrimPrefix(line, []byte(byteOrderMark)))
	for {
		plain := 0
		for plain < len(line) && line[plain] < utf8.RuneSelf && line[plain] != 0 && line[plain] != escape {
			plain++
		}
		if dst, line = append(dst, line[:plain]...), line[plain:]; len(line) == 0 {
			return dst
		}
		r, size := utf8.DecodeRune(line)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(line[0])
		}
		switch {
		case r == escape && len(line) > 1 && line[1] == '[': // a colour, up to its final letter
			size = 2 + bytes.IndexFunc(line[2:], func(r rune) bool { return r >= '@' }) + 1
		case r == 0, r >= utf8.RuneSelf && unicode.IsSpace(r):
			dst = append(dst, ' ')
		case '！' <= r && r <= '～': // ASCII at full width, as East Asian keyboards type it
			dst = append(dst, byte(r-'！'+'!'))
		default:
			dst = utf8.AppendRune(dst, r)
		}
		line = line[size:]
	}
}

// unwrap drops the quotes that a spreadsheet puts around a line that it took for one cell, and
// what Arduino's serial monitor and OVMS's console put before each.
func unwrap(line []byte) []byte {
	if n := len(line); n > 2 && line[0] == '"' && bytes.IndexByte(line[1:], '"') == n-2 {
		return line[1 : n-1]
	}
	const stamp, arrow = len("14:07:09.250"), " -> "
	if len(line) >= stamp+len(arrow) && line[2] == ':' && string(line[stamp:stamp+len(arrow)]) == arrow {
		return line[stamp+len(arrow):]
	}
	if _, rest, found := bytes.Cut(line, []byte(") canlog-monitor: ")); found {
		return rest
	}
	return line
}

// isFiller reports whether a tidy line is one that any format may hold, and that is no loss: an
// empty row, a comment, a code fence, or the title of a terminal's log.
func isFiller(line []byte) bool {
	line = bytes.TrimLeft(line, " \t,;\"\f\x1A")
	for _, prefix := range [...]string{"# ", "```", "=~=~=~"} {
		if HasPrefix(line, prefix) {
			return true
		}
	}
	return len(line) == 0 || string(line) == "#"
}
