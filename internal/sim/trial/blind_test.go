package trial

import (
	"bytes"
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"strconv"
	"sync"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/testkit/reference"
)

var (
	blindSeed = flag.String("seed", cmp.Or(os.Getenv("HVDIAG_BLIND_SEED"), "472917"), "of the blind trial's cars")
	blindCars = flag.Int("cars", 0, "in the blind trial; 48, or 2000 with the long tests")
)

// leastPlaced is in percent, a little under what docs/figures.md reports.
const leastPlaced = 90

// soundEvery makes every so many cars a sound one.
const soundEvery = 5

// blindResult is the truth of one car, beside what its report says.
type blindResult struct {
	car    blindCar
	sound  bool
	truth  vehicle.Truth
	err    error
	report struct {
		Verdict  diag.Verdict
		Source   struct{ Frames int }
		Findings []struct{ Code, Severity string }
		PowerUp  struct {
			Outcome   string
			StoppedAt string `json:"stopped_at"`
		} `json:"power_up"`
	}
}

func (b *blindResult) try(seed uint64, index int) (err error) {
	r, broken := rand.New(rand.NewPCG(seed, uint64(index))), 0
	if b.sound = index%soundEvery == 0; !b.sound {
		broken = 1 + r.IntN(3)
	}
	if b.car, err = newBlindCar(r, broken); err != nil {
		return err
	}
	engine, err := diag.New(diag.Options{})
	if err != nil {
		return err
	}
	var heard, end time.Duration
	b.truth, err = b.car.run(func(f *can.Frame, quiet bool) {
		if end = f.Time; quiet {
			engine.Advance(f.Time)
		} else {
			heard = f.Time
			engine.Feed(f)
		}
	})
	if end-heard > time.Second { // the bus has died, and hvdiag is left listening
		engine.Advance(end + time.Minute)
	}
	var text bytes.Buffer
	if err := cmp.Or(err, report.JSON(&text, report.Report{Snapshot: engine.Snapshot()})); err != nil {
		return err
	}
	return json.Unmarshal(text.Bytes(), &b.report)
}

// String ends with a scenario that can be saved and given to hvdiag check sim:FILE.
func (b *blindResult) String() string {
	return fmt.Sprintf("the truth is %+v, the report %v\n%s", b.truth, b.report, b.car.text)
}

func tryBlind(seed uint64, cars int) []blindResult {
	results, workers := make([]blindResult, cars), runtime.GOMAXPROCS(0)
	var wg sync.WaitGroup
	for worker := range workers {
		wg.Go(func() {
			for i := worker; i < cars; i += workers {
				results[i].err = results[i].try(seed, i)
			}
		})
	}
	wg.Wait()
	return results
}

// TestBlindTrial breaks cars with no regard to the rules, and holds their reports to the circuit's truth.
func TestBlindTrial(t *testing.T) {
	seed, err := strconv.ParseUint(*blindSeed, 10, 64)
	if err != nil {
		t.Fatal(err)
	}
	cars := 48
	if reference.IsLong() {
		cars = 2000
	}
	var sound, alarms, stopped, passed, faulted, placed, mute int
	for i, b := range tryBlind(seed, cmp.Or(*blindCars, cars)) {
		switch verdict := b.report.Verdict; {
		case b.err != nil:
			t.Errorf("car %d: %v\n%s", i, b.err, b.car.text)
		case b.sound:
			if sound++; verdict != diag.Pass || !b.truth.Up || b.report.PowerUp.Outcome != "up" {
				alarms++
				t.Errorf("car %d is sound and does not pass: %v", i, &b)
			}
		case b.truth.Up:
			if b.truth.StoppedAt != "" && verdict == diag.Pass {
				t.Errorf("car %d is running flat and passes: %v", i, &b)
			}
		default:
			stopped++
			if verdict == diag.Fail {
				faulted++
			}
			if b.report.Source.Frames == 0 {
				mute++
			}
			right := b.report.PowerUp.StoppedAt == b.truth.StoppedAt
			if right {
				placed++
			}
			if verdict == diag.Pass || verdict == diag.Warn { // either exits with 0
				passed++
				t.Errorf("car %d did not come up and passes: %v", i, &b)
			} else if !right {
				t.Logf("car %d stopped at another step: %v", i, &b)
			}
		}
	}
	t.Logf("seed %d: %d of %d sound cars did not pass", seed, alarms, sound)
	t.Logf("%d of %d cars that did not come up passed, with or without a warning", passed, stopped)
	t.Logf("%d of them have a fault, and the other %d are inconclusive", faulted, stopped-passed-faulted)
	t.Logf("stopped_at is right for %d of them (%.1f %%)", placed, 100*float64(placed)/float64(stopped))
	t.Logf("%d sent no frame at all; of the rest that is %.1f %%", mute, 100*float64(placed)/float64(stopped-mute))
	if reference.IsLong() && placed*100 < leastPlaced*(stopped-mute) {
		t.Errorf("want stopped_at right for at least %d %% of the cars that send frames", leastPlaced)
	}
	if sound == 0 || placed == 0 {
		t.Error("the trial showed nothing: it needs a sound car, and one whose stop is found")
	}
}
