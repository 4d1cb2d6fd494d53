package settings

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/internal/typo"
)

// Each kind of value reads the same text from a flag, a variable or the file, and its error says
// what to give instead. Set reads back what String gives.

// Seconds is a flag for a time: bare seconds, a number with a unit, or a clock's 1:30.
type Seconds time.Duration

// longest keeps sums of times, and times added to a date, from overflowing.
const longest = 50 * 365 * 24 * time.Hour

// Set reads the flag's text.
func (s *Seconds) Set(text string) error {
	text = strings.NewReplacer(" ", "", "min", "m", "sec", "s").Replace(text)
	d, err := time.ParseDuration(text)
	if err != nil {
		d, err = parseClock(text)
	}
	if err != nil || d < 0 || d > longest {
		return errors.New("give a time such as 30, 1.5s, 2m or 1:30")
	}
	*s = Seconds(d)
	return nil
}

// parseClock reads [[hours:]minutes:]seconds.
func parseClock(text string) (time.Duration, error) {
	var total float64
	for _, field := range strings.SplitN(text, ":", 3) {
		n, err := strconv.ParseFloat(field, 64)
		if total = total*60 + n; err != nil || math.Signbit(n) || !(total <= longest.Seconds()) {
			return 0, strconv.ErrSyntax
		}
	}
	return time.Duration(math.Round(total * float64(time.Second))), nil
}

func (s *Seconds) String() string {
	if *s == 0 {
		return "0"
	}
	return time.Duration(*s).String()
}

// Type names the value in help.
func (*Seconds) Type() string { return "TIME" }

// length is a time that cannot be 0, which would leave nothing to read.
type length Seconds

func (l *length) Set(text string) error {
	if *l = 0; text == "auto" {
		return nil
	}
	if err := (*Seconds)(l).Set(text); err != nil || *l > 0 {
		return err
	}
	return errors.New("give a time above 0, such as 30, 1.5s, 2m or 1:30")
}

func (l *length) String() string {
	if *l == 0 {
		return "auto"
	}
	return time.Duration(*l).String()
}

func (*length) Type() string { return "TIME" }

// number is a whole number in a range, or the word for none, which is one under the range.
type number struct {
	to        *int
	low, high int
	unset     string
}

func (n *number) Set(text string) error {
	value, err := strconv.Atoi(strings.TrimSpace(text))
	switch {
	case strings.EqualFold(text, n.unset):
		value = n.low - 1
	case err != nil || value < n.low || value > n.high:
		return fmt.Errorf("give a whole number from %d to %d, or %s", n.low, n.high, n.unset)
	}
	*n.to = value
	return nil
}

func (n *number) String() string {
	if *n.to < n.low {
		return n.unset
	}
	return strconv.Itoa(*n.to)
}

func (*number) Type() string { return "N" }

// bitrate is in bit/s.
type bitrate int

const minBitrate, maxBitrate = 5e3, 1e6 // of classic CAN

func (b *bitrate) Set(text string) error {
	text = strings.ToLower(text)
	if *b = 0; text == "auto" {
		return nil
	}
	text = strings.NewReplacer(" ", "", "bit/s", "", "bps", "", "k", "e3", "m", "e6").Replace(text)
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(minBitrate <= value && value <= maxBitrate) {
		return errors.New("give bits a second from 5k to 1M, such as 500k or 500000")
	}
	*b = bitrate(math.Round(value))
	return nil
}

func (b *bitrate) String() string {
	if *b == 0 {
		return "auto"
	}
	return strconv.Itoa(int(*b))
}

func (*bitrate) Type() string { return "RATE" }

// choice is one of some words.
type choice struct {
	to      *string
	allowed []string
}

func (c *choice) Set(text string) error {
	if *c.to = strings.ToLower(strings.TrimSpace(text)); !slices.Contains(c.allowed, *c.to) {
		return errors.New(typo.Advice(*c.to, c.allowed...))
	}
	return nil
}

func (c *choice) String() string { return *c.to }
func (*choice) Type() string     { return "WORD" }

// list grows by each item between commas, from some words or, with none allowed, any. "auto" adds nothing.
type list struct {
	to      *[]string
	allowed []string
}

func (l *list) Set(text string) error {
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item == "" || item == "auto" {
			continue
		}
		if l.allowed != nil {
			if err := (&choice{&item, l.allowed}).Set(item); err != nil {
				return err
			}
		}
		if !slices.Contains(*l.to, item) {
			*l.to = append(*l.to, item)
		}
	}
	return nil
}

func (l *list) String() string { return strings.Join(*l.to, ",") }
func (*list) Type() string     { return "LIST" }

type toggle bool

func (t *toggle) Set(text string) error {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on", "1":
		*t = true
	case "false", "no", "off", "0":
		*t = false
	default:
		return errors.New("use true or false")
	}
	return nil
}

func (t *toggle) String() string { return strconv.FormatBool(bool(*t)) }
func (*toggle) Type() string     { return "bool" }
func (*toggle) IsBoolFlag() bool { return true }

type text string

func (t *text) Set(to string) error { *t = text(to); return nil }
func (t *text) String() string      { return string(*t) }
func (*text) Type() string          { return "string" }
