// Package prose writes counts, lists and names as they stand in a sentence.
package prose

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Thousands writes a count as 14,801.
func Thousands(n int) string {
	text := strconv.Itoa(n)
	if n < 1000 {
		return text
	}
	return Thousands(n/1000) + "," + text[len(text)-3:]
}

// Count writes 1 frame, or 14,801 frames.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Thousands(n) + " " + noun
}

// List writes a, b and c.
func List(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// Spaced turns a name such as lid_open into words.
func Spaced(name string) string { return strings.ReplaceAll(name, "_", " ") }

// Capital starts text with a capital letter.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
