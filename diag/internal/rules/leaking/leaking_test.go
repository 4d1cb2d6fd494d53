package leaking

import (
	"math"
	"testing"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/rules/isolation"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// car is what the bus says at one moment. A word that is "" is not sent.
type car struct {
	ohms, amperes                float64
	ceiling                      bool
	contactors, fast, compressor vocab.Word
}

// watch plays 200 s of a closed car at 4 MΩ, as a story changes it, and returns the finding.
func watch(story func(s float64, c *car)) ledger.Entry {
	area, state := &Area{}, &rules.State{Ledger: ledger.New(), Limits: profile.DefaultLimits()}
	set := &state.Readings
	put := func(id vocab.Reading, s reading.Sample) {
		if s.Word != "" || !id.Spec().Worded {
			s.State, s.At, s.Expires, s.Frame = reading.Valid, set.Now, set.Now+3*time.Second, set.Frame
			set.Put(id, &s)
		}
	}
	for ; set.Now < 200*time.Second; set.Now += rules.Tick {
		if set.Frame++; set.Now%time.Second == 0 {
			now := car{ohms: 4e6, contactors: vocab.Closed, compressor: vocab.Idle}
			story(set.Now.Seconds(), &now)
			put(vocab.IsolationResistance, reading.Sample{Number: now.ohms, AtLeast: now.ceiling})
			put(vocab.PackCurrent, reading.Sample{Number: now.amperes})
			put(vocab.ContactorSet, reading.Sample{Word: now.contactors})
			put(vocab.FastChargeSet, reading.Sample{Word: now.fast})
			put(vocab.CompressorState, reading.Sample{Word: now.compressor})
		}
		area.Run(state.Begin(rules.OnTick), &isolation.Area{})
	}
	return state.Context().Entry(falling)
}

// when returns yes if the condition holds, and else no.
func when[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func TestAFallIsFoundWithWhatSwitchedOn(t *testing.T) {
	for name, test := range map[string]struct {
		blamed vocab.Word
		story  func(float64, *car)
	}{
		"with the compressor": {"compressor", func(s float64, c *car) {
			c.compressor, c.ohms = when(s > 57, vocab.Running, vocab.Idle), when(s > 60, 7e5, 4e6)
		}},
		"long after the compressor": {vocab.Unknown, func(s float64, c *car) {
			c.compressor, c.ohms = when(s > 20, vocab.Running, vocab.Idle), when(s > 60, 7e5, 4e6)
		}},
		"slowly":         {vocab.Unknown, func(s float64, c *car) { c.ohms = 4e6 * math.Exp(-s/80) }},
		"from a ceiling": {vocab.Unknown, func(s float64, c *car) { c.ohms, c.ceiling = when(s > 60, 7e5, 3e6), s <= 60 }},
		"in a drive": {vocab.Unknown, func(s float64, c *car) {
			c.ohms, c.amperes = when(s > 60, 7e5, 4e6), 80*math.Sin(s/4)
		}},
	} {
		if found := watch(test.story); found.Count != 1 || found.Account.Detail["switched_on"].Word != test.blamed {
			t.Errorf("%s: found %d times, with %+v", name, found.Count, found.Account)
		}
	}
}

func TestWhatIsNoFall(t *testing.T) {
	for name, story := range map[string]func(float64, *car){
		"wandering":            func(s float64, c *car) { c.ohms = 2.25e6 + 0.75e6*math.Sin(s/5) },
		"still high":           func(s float64, c *car) { c.ohms = when(s > 60, 1.2e6, 10e6) },
		"only threefold":       func(s float64, c *car) { c.ohms = when(s > 60, 8e5, 2.4e6) },
		"a moment's dip":       func(s float64, c *car) { c.ohms = when(s > 60 && s < 64, 5e5, 4e6) },
		"a moment's peak":      func(s float64, c *car) { c.ohms = when(s > 60 && s < 66, 1e7, 9e5) },
		"settling from above":  func(s float64, c *car) { c.ohms = 9e5 + 1e7*math.Exp(-s/4) },
		"no value for a while": func(s float64, c *car) { c.ohms = when(s > 60 && s < 90, 0, 4e6) },
		"a lower ceiling":      func(s float64, c *car) { c.ohms, c.ceiling = when(s > 60, 5e5, 4e6), s > 60 },
		"closing": func(s float64, c *car) {
			c.contactors, c.ohms = when(s > 60, vocab.Closed, vocab.Open), when(s > 68, 8e5, 1e7)
		},
		"a DC charge": func(s float64, c *car) {
			c.fast, c.ohms = when(s > 60, vocab.Closed, vocab.Open), when(s > 61, 5e5, 4e6)
		},
		"a DC charge that only its current shows": func(s float64, c *car) {
			c.amperes, c.ohms = when(s > 90, -120.0, 0), when(s > 60, 5e5, 4e6)
		},
	} {
		if found := watch(story); found.Count > 0 {
			t.Errorf("%s: %s", name, found.Account.Summary)
		}
	}
}
