package tui

import (
	"fmt"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
)

// clock writes a time as 1:02.3, or as 1:01:02.3 from an hour.
func clock(d time.Duration) string {
	tenths := int64(d / (100 * time.Millisecond))
	if d >= time.Hour {
		return fmt.Sprintf("%d:%02d:%02d.%d", tenths/36000, tenths/600%60, tenths/10%60, tenths%10)
	}
	return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
}

// asSentence makes a sentence of an error's text.
func asSentence(s string) string {
	lowerCase := s != "" && s[0] >= 'a' && s[0] <= 'z'
	if lowerCase && !strings.HasPrefix(s, "hvdiag") && routineNamed(strings.Fields(s)[0]) == nil {
		s = prose.Capital(s)
	}
	return strings.TrimSuffix(s, ".") + "."
}

// within returns the nearest index of a list of that length, or 0.
func within(i, length int) int { return max(min(i, length-1), 0) }

func severityStyle(s diag.Severity) (ink.Ink, string) {
	switch s {
	case diag.Fault:
		return ink.Bad, "✗"
	case diag.Warning:
		return ink.Warn, "▲"
	case diag.Info:
		return ink.Accent, "•"
	}
	return ink.Plain, " "
}
