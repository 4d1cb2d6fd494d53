package asc

import (
	"bytes"
	"time"

	"hvdiag/replay/internal/text"
)

// months holds English and German names, with Mär in UTF-8 and in Windows-1252, in either case.
var months = [...][]string{
	1: {"jan", "jän", "j\xE4n"}, {"feb"}, {"mar", "mrz", "mär", "mÄr", "m\xE4r", "m\xC4r"},
	{"apr"}, {"may", "mai"}, {"jun"},
	{"jul"}, {"aug"}, {"sep"}, {"oct", "okt"}, {"nov"}, {"dec", "dez"},
}

// parseDate reads a date such as "Tue Mar 5 02:07:09.250 pm 2024", whatever the order of its parts.
func parseDate(date []byte) (start time.Duration, ok bool) {
	const noon = 12 * time.Hour
	var year, month, day uint32
	var clock time.Duration
	for _, word := range bytes.Fields(date) {
		word = bytes.TrimRight(word, ",.")
		n, isNumber := text.Uint(word, 10)
		t, isClock := text.TimeOfDay(word, time.Millisecond)
		switch {
		case isNumber && len(word) == 4:
			year = n
		case isNumber:
			day = n
		case isClock:
			clock, ok = t, true
		case text.Is(word, "pm") && clock < noon:
			clock += noon
		case text.Is(word, "am") && clock >= noon && clock < noon+time.Hour:
			clock -= noon
		case monthOf(word) != 0: // the last wins: in French, "mar" is also a Tuesday
			month = monthOf(word)
		}
	}
	midnight, isDate := text.Date(year, month, day)
	return midnight + clock, ok && isDate
}

func monthOf(word []byte) uint32 {
	for month, names := range months {
		for _, name := range names {
			if text.HasPrefix(word, name) {
				return uint32(month)
			}
		}
	}
	return 0
}
