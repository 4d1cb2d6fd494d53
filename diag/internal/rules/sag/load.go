package sag

import (
	"math"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// load is the last few seconds of the pack's current and voltage.
type load struct{ amperes, volts history }

const (
	// kept is how many bins a history has. A bin holds the samples of one tick.
	kept = 64
	// longestGap is the most time between two samples across which a value is still known. A tester polls so slowly.
	longestGap = 2500 * time.Millisecond
	// trimFrom is how many samples a bin needs to do without its highest and lowest, which may be corrupt.
	trimFrom = 5
)

// span is the least and the greatest of some values.
type span struct{ low, high float64 }

func (s span) with(other span) span { return span{min(s.low, other.low), max(s.high, other.high)} }

func (s span) size() float64 { return max(-s.low, s.high) }

// bin is the mean of some samples, at the mean of their times.
type bin struct {
	at    time.Duration
	value float64
	span
}

// history is a ring of bins.
type history struct {
	bins [kept]bin
	// count is of all bins so far, and round that of the last sample taken.
	count int
	round uint64
	// open is the bin that is being filled, with the sum of its values, and the time of its first sample.
	open    bin
	samples int
	later   time.Duration // the others' times after that, added up
}

func (h *history) take(s *reading.Sample) {
	if s.Round == h.round || s.State != reading.Valid {
		return
	}
	if h.round = s.Round; h.samples == 0 {
		h.open, h.later = bin{at: s.At, span: span{s.Number, s.Number}}, 0
	}
	h.samples, h.later = h.samples+1, h.later+s.At-h.open.at
	h.open.value += s.Number
	if s.Number < h.open.low {
		h.open.low = s.Number
	} else if s.Number > h.open.high {
		h.open.high = s.Number
	}
}

func (h *history) close() {
	if h.samples == 0 {
		return
	}
	b, n := h.open, h.samples
	if b.at += h.later / time.Duration(n); n >= trimFrom {
		b.value, n = b.value-b.low-b.high, n-2
	}
	b.value /= float64(n)
	h.bins[h.count%kept], h.count, h.samples = b, h.count+1, 0
}

// bin returns one by its serial number, from oldest up to count.
func (h *history) bin(i int) *bin { return &h.bins[uint(i)%kept] }

func (h *history) oldest() int { return max(h.count-kept, 0) }

// reaches reports whether there is a bin at or after a time.
func (h *history) reaches(t time.Duration) bool { return h.count > 0 && h.bin(h.count-1).at >= t }

// at reads between the bins. It is NaN in a gap and beyond the ends.
func (h *history) at(t time.Duration) float64 {
	for i := h.count - 1; i > h.oldest(); i-- {
		if a := h.bin(i - 1); a.at <= t {
			b := h.bin(i)
			if t > b.at || b.at-a.at > longestGap {
				break
			}
			return a.value + (b.value-a.value)*float64(t-a.at)/float64(max(b.at-a.at, 1))
		}
	}
	return math.NaN()
}

// since returns the span of the samples from a time on, with the last one before it. It is not ok unless they
// cover all that time with no gap.
func (h *history) since(from, now time.Duration) (s span, ok bool) {
	s = span{math.Inf(1), math.Inf(-1)}
	if h.samples > 0 {
		s, now = h.open.span, h.open.at
	}
	for i := h.count - 1; i >= h.oldest() && now-h.bin(i).at <= longestGap; i-- {
		b := h.bin(i)
		if s, now = s.with(b.span), b.at; b.at <= from {
			return s, true
		}
	}
	return s, false
}

// brickLag is how much older than its frame a brick's voltage is taken to be, at most.
const brickLag = time.Second

// strain is what the pack went through while some bricks were measured.
type strain struct {
	amperes, volts span
	// swing is how far the voltage moved. The current can show more of that, if it is sent more often.
	swing float64
}

// strain returns that of the bricks which are being sent now.
func (l *load) strain(c rules.Context) (s strain, ok bool) {
	var current, voltage bool
	s.amperes, current = l.amperes.since(c.Now()-brickLag, c.Now())
	s.volts, voltage = l.volts.since(c.Now()-brickLag, c.Now())
	ohms := c.Sample(vocab.PackResistance).Number
	s.swing = max(s.volts.high-s.volts.low, ohms*(s.amperes.high-s.amperes.low))
	return s, current && voltage && s.volts.low > rules.DeadPack
}
