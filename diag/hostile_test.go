package diag_test

import (
	"maps"
	"math/rand/v2"
	"slices"

	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/testkit/reference"
)

// mishap is something that happens to recordings, and that says nothing of the car.
type mishap func(r *rand.Rand, frames []can.Frame) []can.Frame

var mishaps = map[string]mishap{
	"cut": func(r *rand.Rand, frames []can.Frame) []can.Frame {
		from := r.IntN(len(frames))
		return frames[from : from+1+r.IntN(len(frames)-from)]
	},
	"filtered": func(r *rand.Rand, frames []can.Frame) []can.Frame {
		kept, share := map[uint32]bool{}, 0.3+0.7*r.Float64()
		return slices.DeleteFunc(frames, func(f can.Frame) bool {
			if _, drawn := kept[f.ID]; !drawn {
				kept[f.ID] = r.Float64() < share
			}
			return !kept[f.ID]
		})
	},
	"lossy": func(r *rand.Rand, frames []can.Frame) []can.Frame {
		share := 0.3 * r.Float64()
		return slices.DeleteFunc(frames, func(can.Frame) bool { return r.Float64() < share })
	},
	"holes": func(r *rand.Rand, frames []can.Frame) []can.Frame {
		for range 3 {
			from := r.IntN(len(frames))
			frames = slices.Delete(frames, from, from+r.IntN(1+(len(frames)-from)/8))
		}
		return frames
	},
	"paused": func(r *rand.Rand, frames []can.Frame) []can.Frame {
		pause := time.Duration(2+r.IntN(120)) * time.Second
		for i := r.IntN(len(frames)); i < len(frames); i++ {
			frames[i].Time += pause
		}
		return frames
	},
	"stamped in bursts": func(r *rand.Rand, frames []can.Frame) []can.Frame {
		burst := time.Duration(1+r.IntN(16)) * time.Millisecond
		for i := range frames {
			frames[i].Time = frames[i].Time.Truncate(burst)
		}
		return frames
	},
	"untimed": func(_ *rand.Rand, frames []can.Frame) []can.Frame { return untimed(frames) },
}

func untimed(frames []can.Frame) []can.Frame {
	for i := range frames {
		frames[i].Time, frames[i].Flags = 0, frames[i].Flags|can.Untimed
	}
	return frames
}

// Each healthy recording meets every mishap, alone and with two others, and is read with and without its profile named.
func TestNoMishapOfARecordingMakesAHealthyCarFaulty(t *testing.T) {
	rounds := 1
	if reference.IsLong() {
		rounds = 15
	}
	names := slices.Sorted(maps.Keys(mishaps))
	for name, profile := range map[string]string{
		"tesla/vehicle-bus.csv": "tesla-3y", "tesla/hv-bus-parked.csv": "tesla-3y",
		"tesla/scanmytesla-charging.txt": "tesla-3y", "tesla/scanmytesla-drive.txt": "tesla-3y",
		"bmw-i3/start-charging.csv": "bmw-i3", "bmw-i3/shut-down.csv": "bmw-i3",
		"kona/off-ready-off.csv": "hyundai-kona", "kona/uds-relay-test-stop-refused.asc": "hyundai-kona",
		"leaf/start-up.log": "nissan-leaf", "leaf/polled-cells.log": "nissan-leaf",
	} {
		t.Run(name, func(t *testing.T) {
			whole, options := capture(t, "captures/"+name), []diag.Options{{}, named(t, profile)}
			for seed := range rounds * 2 * len(names) {
				r := rand.New(rand.NewPCG(uint64(seed), uint64(len(whole))))
				met := []string{names[seed%len(names)]}
				if seed/len(names)%2 == 1 {
					met = append(met, names[r.IntN(len(names))], names[r.IntN(len(names))])
				}
				frames := slices.Clone(whole)
				for _, m := range met {
					if len(frames) > 0 {
						frames = mishaps[m](r, frames)
					}
				}
				s := diagnose(t, frames, options[r.IntN(2)])
				for _, f := range s.Findings {
					if f.Severity != diag.Info {
						t.Errorf("seed %d, %q: %s at %v: %s", seed, met, f.Code, f.First, f.Summary)
					}
				}
				if s.PowerUp.Outcome == "stopped" {
					t.Errorf("seed %d, %q: stopped at %s", seed, met, s.PowerUp.StoppedAt)
				}
			}
		})
	}
}
