package trial

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"hvdiag/internal/sim"
	"hvdiag/internal/testkit/reference"
)

var (
	rounds = flag.Int("rounds", defaultRounds(), "random cars for each finding code; there are 12 healthy ones a round too")
	first  = flag.Uint64("first", 0, "the first round's number, which seeds it")
	only   = flag.String("only", "", "run only the scenarios whose names begin so")
)

const healthyPerRound = 12

// defaultRounds gives over a thousand faults in a long run, except with the race detector, where that would
// take minutes and show nothing more.
func defaultRounds() int {
	info, ok := debug.ReadBuildInfo()
	race := ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
	if reference.IsLong() && !race {
		return 25
	}
	return 2
}

// car is a random car in the making: values for a scenario's settings, and more time for it.
type car struct {
	*rand.Rand
	values map[string]string
	delay  float64           // seconds by which the whole timeline is put off
	extra  float64           // seconds added to its end
	swap   *strings.Replacer // if set, it rewrites the scenario
}

func (c *car) set(key string, words ...string) { c.values[key] = words[c.IntN(len(words))] }
func (c *car) whole(key string, low, high int) {
	c.values[key] = strconv.Itoa(low + c.IntN(high-low+1))
}
func (c *car) between(low, high float64) float64 { return low + (high-low)*c.Float64() }
func (c *car) number(key string, low, high float64) {
	c.values[key] = fmt.Sprintf("%.4g", c.between(low, high))
}

// spread draws evenly over the orders of magnitude.
func (c *car) spread(key string, low, high float64) {
	c.values[key] = fmt.Sprintf("%.4g", math.Exp(c.between(math.Log(low), math.Log(high))))
}

func (c *car) get(key string) float64 {
	x, _ := strconv.ParseFloat(c.values[key], 64) // a word counts as 0
	return x
}

func (c *car) is(key, word string) bool { return c.values[key] == word }
func (c *car) chance(p float64) bool    { return c.Float64() < p }

// volts is the pack's voltage to within 15 %.
func (c *car) volts() float64 { return 3.7 * c.get("bricks") }

// newCar draws all that has nothing to do with a fault.
func newCar(r *rand.Rand, profile string) *car {
	c := &car{Rand: r, values: map[string]string{"profile": profile}, delay: 5 * r.Float64(), extra: 5 + 5*r.Float64()}
	c.whole("seed", 0, 1e9)
	c.number("noise", 0, 3)
	c.number("lost_percent", 0, 5)
	c.number("soc_percent", 12, 97)
	c.number("temperature_degc", -15, 45)
	c.number("lv_v", 12, 13.2)
	c.set("notices", "true", "false")
	if profile == bench {
		c.whole("bricks", 60, 216)
		c.whole("hvil_nodes", 1, 4)
		c.number("link_f", 4.5e-3, 7.5e-3)
		return c
	}
	c.whole("bricks", 90, 105) // with more it would be iron phosphate
	c.whole("firmware", 2019, 2026)
	c.whole("inverters", 1, 3)
	c.set("isolation_phase_s", "4", "10")
	c.number("link_f", 0.7e-3, 1.8e-3)
	c.nodes(0)
	return c
}

// nodes draws at least so many nodes, of those that the firmware can have.
func (c *car) nodes(least int) {
	if c.get("firmware") < 2022 {
		least = max(least, 1)
	}
	c.whole("hvil_nodes", least, 3)
}

// firmware draws a Tesla's anew, from those years.
func (c *car) firmware(from, to int) {
	if c.is("profile", tesla) {
		c.whole("firmware", from, to)
		c.nodes(0)
	}
}

var times = regexp.MustCompile(`(at|duration): ([0-9.]+)s`)

// scenario makes the car's version of a scenario's text.
func (c *car) scenario(text string) (*sim.Scenario, error) {
	text = times.ReplaceAllStringFunc(text, func(match string) string {
		parts := times.FindStringSubmatch(match)
		t, _ := strconv.ParseFloat(parts[2], 64) // the pattern has only digits
		if parts[1] == "duration" {
			t += c.extra
		}
		return fmt.Sprintf("%s: %.2fs", parts[1], t+c.delay)
	})
	s, err := sim.Parse("random", []byte(text))
	if err != nil {
		return nil, err
	}
	return s.With(c.settings()...)
}

func (c *car) settings() (all []string) {
	for _, key := range slices.Sorted(maps.Keys(c.values)) {
		all = append(all, key+": "+c.values[key])
	}
	return all
}

// run is one random car with one fault, or none.
type run struct {
	code  string
	round uint64
	index int
}

// draw returns the car and its scenario's text.
func (r run) draw() (*car, string) {
	source := rand.New(rand.NewPCG(r.round, uint64(r.index)))
	if r.code == "" {
		return newHealthy(source)
	}
	return newFaulty(source, r.code)
}

// try makes the car, diagnoses it and judges that.
func (r run) try() error {
	c, text := r.draw()
	s, err := c.scenario(text)
	if err != nil {
		return err
	}
	from := time.Duration(c.between(0, c.delay) * float64(time.Second))
	snapshot, err := diagnose(s, from)
	if err == nil {
		err = judge(snapshot, r.code)
	}
	if err != nil {
		return fmt.Errorf("%w\n\tlistening from %.2f s, with the timeline %.2f s late: {%s}", err, from.Seconds(), c.delay, strings.Join(c.settings(), ", "))
	}
	return nil
}

// inParallel does so many jobs on all the processors.
func inParallel(jobs int, do func(i int)) {
	var wg sync.WaitGroup
	workers := runtime.GOMAXPROCS(0)
	for worker := range workers {
		wg.Go(func() {
			for i := worker; i < jobs; i += workers {
				do(i)
			}
		})
	}
	wg.Wait()
}

func TestRandomCars(t *testing.T) {
	var runs []run
	for round := range uint64(*rounds) {
		codes := make([]string, healthyPerRound)
		for _, s := range sim.Scenarios()[1:] {
			codes = append(codes, s.Name)
		}
		for i, code := range codes {
			if strings.HasPrefix(code, *only) || (code == "" && *only == "healthy") {
				runs = append(runs, run{code, *first + round, i})
			}
		}
	}
	errs := make([]error, len(runs))
	inParallel(len(runs), func(i int) { errs[i] = runs[i].try() })

	var faulty, wrong, healthy, alarms int
	for i, r := range runs {
		count, bad := &faulty, &wrong
		if r.code == "" {
			count, bad = &healthy, &alarms
		}
		if *count++; errs[i] != nil {
			*bad++
			t.Logf("round %d, car %d, %q: %v", r.round, r.index, r.code, errs[i])
		}
	}
	if faulty > 0 {
		t.Logf("%d of %d simulated faults got the right root cause (%.2f %%)", faulty-wrong, faulty, 100*float64(faulty-wrong)/float64(faulty))
	}
	t.Logf("%d of %d simulated healthy cars passed, with no fault or warning", healthy-alarms, healthy)
	if wrong*100 > faulty || alarms > 0 {
		t.Error("want at least 99 % right, and every healthy car to pass")
	}
}
