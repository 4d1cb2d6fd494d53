package panels

import (
	"strconv"
	"strings"
	"time"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/si"
)

type (
	area = canvas.Area
	span = canvas.Span
)

func plain(text string) span  { return canvas.In(ink.Plain, text) }
func strong(text string) span { return canvas.In(ink.Strong, text) }
func muted(text string) span  { return canvas.In(ink.Muted, text) }
func accent(text string) span { return canvas.In(ink.Accent, text) }

// fitting returns the first of the texts that fits the area, else the last.
func fitting(a area, texts ...string) string {
	for _, text := range texts {
		if a.Width(plain(text)) <= a.W {
			return text
		}
	}
	return texts[len(texts)-1]
}

// count gives a number of things in words.
func count(n int, thing string) string {
	switch n {
	case 0:
		return "no " + thing + "s"
	case 1:
		return "1 " + thing
	}
	return strconv.Itoa(n) + " " + thing + "s"
}

// withFullStop ends text with exactly one.
func withFullStop(text string) string { return strings.TrimRight(text, ".: ") + "." }

// age writes how long ago something was, in a few characters.
func age(t time.Duration) string {
	switch t = max(t, 0); {
	case t >= 100*time.Minute:
		return si.Format(float64(t/time.Hour), "") + " h"
	case t >= 100*time.Second:
		return si.Format(float64(t/time.Minute), "") + " min"
	case t >= time.Second:
		return si.Format(t.Truncate(100*time.Millisecond).Seconds(), "") + " s"
	}
	return si.Format(float64(t/time.Millisecond), "") + " ms"
}

// between scales a share in percent of a whole, within limits.
func between(least, percent, whole, most int) int { return min(max(whole*percent/100, least), most) }

// either chooses between two values.
func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
