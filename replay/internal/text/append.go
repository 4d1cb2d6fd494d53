package text

import "strconv"

// AppendPadded appends a decimal number, filled on the left to the given width.
func AppendPadded(b []byte, n uint64, width int, fill byte) []byte {
	var room [20]byte
	number := strconv.AppendUint(room[:0], n, 10)
	for range width - len(number) {
		b = append(b, fill)
	}
	return append(b, number...)
}

// AppendHex appends each byte as two hex digits, with the separator before it.
func AppendHex(b, data []byte, separator byte) []byte {
	const digits = "0123456789ABCDEF"
	for _, c := range data {
		b = append(b, separator, digits[c>>4], digits[c&15])
	}
	return b
}
