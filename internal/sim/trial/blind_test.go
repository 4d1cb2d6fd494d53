package trial

import (
	"bytes"
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/testkit/reference"
)

var (
	blindSeed = flag.String("seed", cmp.Or(os.Getenv("HVDIAG_BLIND_SEED"), "204244"), "of the blind trial's cars")
	blindCars = flag.Int("cars", 0, "in the blind trial; 48, or 2000 with the long tests")
)

// leastPlaced is in percent of the cars whose first break the bus can show, a little under what docs/figures.md reports.
const leastPlaced = 93

// placing says whether the report names the step at which a car stopped, and if not, why not.
type placing string

const (
	placed    placing = "stopped_at is right"
	mute      placing = "the car sends no frame"
	fellMute  placing = "the car loses its supply, and only stops sending"
	unshown   placing = "the first break changes no bit on the bus, and stopped_at is the next"
	ownFault  placing = "the BMS is in a fault state for a reason of its own, and stopped_at is a later step"
	misplaced placing = "stopped_at is wrong for another reason"
)

// soundEvery makes every so many cars a sound one.
const soundEvery = 5

// blindResult is the truth of one car, beside what its report says.
type blindResult struct {
	car   blindCar
	sound bool
	truth vehicle.Truth
	err   error
	// placing is set for a car that did not come up.
	placing placing
	report  struct {
		Verdict  diag.Verdict
		Source   struct{ Frames int }
		Findings []blindFinding
		PowerUp  struct {
			Outcome   string
			StoppedAt string `json:"stopped_at"`
		} `json:"power_up"`
	}
}

type blindFinding struct{ Code, Severity string }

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
	died := end-heard > time.Second
	if died { // hvdiag is left listening
		engine.Advance(end + time.Minute)
	}
	var text bytes.Buffer
	if err := cmp.Or(err, report.JSON(&text, report.Report{Snapshot: engine.Snapshot()})); err != nil {
		return err
	}
	if err := json.Unmarshal(text.Bytes(), &b.report); err != nil || b.truth.Up {
		return err
	}
	b.placing, err = b.place(died)
	return err
}

func (b *blindResult) place(died bool) (placing, error) {
	said := b.report.PowerUp.StoppedAt
	switch {
	case said == b.truth.StoppedAt:
		return placed, nil
	case b.report.Source.Frames == 0:
		return mute, nil
	case died && b.truth.StoppedAt == "supply":
		return fellMute, nil
	}
	shown, err := b.car.shownTruth()
	switch {
	case said == shown.StoppedAt:
		return unshown, err
	case said != "" && b.truth.StoppedAt == "controllers" && slices.ContainsFunc(b.car.breaks, isFaultState):
		return ownFault, err
	}
	return misplaced, err
}

func isFaultState(b breakage) bool { return b.part == "controller" && b.value == "fault" }

// String ends with a scenario that can be saved and given to hvdiag check sim:FILE.
func (b *blindResult) String() string {
	return fmt.Sprintf("the truth is %+v, the report %v\n%s", b.truth, b.report, b.car.text)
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
	results := make([]blindResult, cmp.Or(*blindCars, cars))
	inParallel(len(results), func(i int) { results[i].err = results[i].try(seed, i) })

	var sound, alarms, stopped, passed, faulted int
	placings := map[placing]int{}
	for i, b := range results {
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
			placings[b.placing]++
			if verdict == diag.Pass || verdict == diag.Warn { // either exits with 0
				passed++
				t.Errorf("car %d did not come up and passes: %v", i, &b)
			} else if b.placing != placed && b.placing != mute {
				t.Logf("car %d, of which %s: %v", i, b.placing, &b)
			}
		}
	}
	t.Logf("seed %d: %d of %d sound cars did not pass", seed, alarms, sound)
	t.Logf("%d of %d cars that did not come up passed, with or without a warning", passed, stopped)
	t.Logf("%d of them have a fault, and the other %d are inconclusive", faulted, stopped-passed-faulted)
	for _, p := range []placing{placed, mute, fellMute, unshown, ownFault, misplaced} {
		t.Logf("%d (%.1f %%): %s", placings[p], 100*float64(placings[p])/float64(stopped), p)
	}
	shown := placings[placed] + placings[ownFault] + placings[misplaced]
	t.Logf("it is right for %.1f %% of the %d whose first break is on the bus", 100*float64(placings[placed])/float64(shown), shown)
	if reference.IsLong() && placings[placed]*100 < leastPlaced*shown {
		t.Errorf("want at least %d %%", leastPlaced)
	}
	if sound == 0 || placings[placed] == 0 {
		t.Error("the trial showed nothing: it needs a sound car, and one whose stop is found")
	}
}
