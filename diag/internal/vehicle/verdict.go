package vehicle

import (
	"slices"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

// verdict is what a source gives. Most frames repeat the last one's values, so it is kept until something that it
// rests on changes:
//   - a signal that changes, or comes again after going stale, voids the verdicts of its sources;
//   - a message's first frame, a new length and a new layout void them all;
//   - whatever changes with time alone lowers the Decoder's horizon as it is read.
type verdict struct {
	// before is the time at which it must be worked out again.
	before time.Duration
	// Sample is Unseen if none of the source's signals is current. Its times are set as it is used.
	reading.Sample
	inputs []int // the source's
}

// failed reports whether the source applies, and the car sends it with no usable value.
func (v *verdict) failed() bool { return v.Declined || v.State == reading.Implausible }

func (d *Decoder) void(s *signal) {
	for _, source := range s.sources {
		d.verdicts[source].before = 0
	}
}

// fleeting notes that the verdict being worked out rests on something that may differ at the next frame.
func (d *Decoder) fleeting() { d.horizon = 0 }

func (d *Decoder) judge(s *source, v *verdict) {
	d.horizon = reading.Forever
	v.Sample, v.inputs = reading.Sample{}, s.inputs
	met := d.met(&s.condition) // first, so that its timer runs in any case
	if newest := d.newest(s.inputs); newest != nil {
		d.horizon = min(d.horizon, newest.expires)
		v.State, v.Monitor, v.FollowsLink = reading.NotAvailable, d.Monitor, s.followsLink
		if met {
			d.measure(s, &v.Sample, newest.sna)
		}
	}
	v.before = d.horizon
}

// measure fills in the value of a source that applies. sna is set if its newest signal says "not available".
func (d *Decoder) measure(s *source, sample *reading.Sample, sna bool) {
	if s.value == nil {
		sample.State, sample.Word = reading.Valid, vocab.Word(s.otherwise)
		return
	}
	switch number := s.value.eval(d); {
	case !known(number):
		if sample.Declined = sna; len(s.inputs) > 1 {
			d.fleeting() // another may be the newest next
		}
	case slices.Contains(s.notAvailable, number):
		sample.Declined = true
	case s.worded:
		if sample.Word = vocab.Word(s.word(number)); sample.Word != "" {
			sample.State = reading.Valid
		}
	case number < s.low || number > s.high:
		sample.State, sample.Number = reading.Implausible, number
	default:
		sample.State, sample.Number, sample.Step = reading.Valid, number, s.value.step
		sample.AtLeast = slices.Contains(s.ceilings, number)
	}
}

func (s *source) word(value float64) string {
	for i := range s.states {
		if s.states[i].value == value {
			return s.states[i].word
		}
	}
	return s.otherwise
}
