package sim

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"time"

	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/world"
)

// Scenario is a car and what happens to it. It is never changed once loaded.
type Scenario struct {
	// Name is that of a built-in scenario, or a file's path.
	Name        string
	Description string
	// Duration is when the story is told. An endless car goes on from there.
	Duration time.Duration

	vin      string // unless the car has one set
	car      []change
	timeline []step
}

// step is some changes, made at a time. They are undone after hold and made again after every,
// where those are not 0.
type step struct {
	at, hold, every time.Duration
	changes         []change
}

//go:embed scenarios/*.yaml
var scenarioFiles embed.FS

// maxFile is the size of the largest scenario file, in bytes: some ten thousand steps.
const maxFile = 1 << 20

// Scenarios returns "healthy", then a scenario for each finding code, named by the code.
func Scenarios() []*Scenario {
	return append(builtIn(isHealthy), builtIn(isCode)...)
}

// Extras returns the other built-in scenarios: more healthy cars, other makes, and a fault that comes and goes.
func Extras() []*Scenario {
	return builtIn(func(name string) bool { return !isHealthy(name) && !isCode(name) && !isSocket(name) })
}

// Sockets returns the scenarios of cars behind an OBD socket, which send nothing unless they are asked.
func Sockets() []*Scenario { return builtIn(isSocket) }

// All returns every built-in scenario.
func All() []*Scenario { return slices.Concat(Scenarios(), Extras(), Sockets()) }

func isHealthy(name string) bool { return name == "healthy" }
func isSocket(name string) bool  { return strings.HasPrefix(name, "obd-") }
func isCode(name string) bool    { return strings.Contains(name, ".") }

func builtIn(wanted func(name string) bool) (all []*Scenario) {
	for _, name := range builtInNames() {
		if !wanted(name) {
			continue
		}
		s, err := Load(name)
		if err != nil {
			panic(err) // the files are part of the program, and a test loads each
		}
		all = append(all, s)
	}
	return all
}

func builtInNames() []string {
	names, _ := fs.Glob(scenarioFiles, "scenarios/*.yaml") // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), ".yaml")
	}
	return names
}

// Load returns the built-in scenario of that name, or else reads a scenario file.
func Load(nameOrPath string) (*Scenario, error) {
	text, err := Source(nameOrPath)
	if err != nil && isPath(nameOrPath) {
		text, err = readFile(nameOrPath)
	}
	if err != nil {
		return nil, err
	}
	return Parse(nameOrPath, text)
}

// Source returns the file of a built-in scenario.
func Source(name string) ([]byte, error) {
	text, err := scenarioFiles.ReadFile("scenarios/" + name + ".yaml")
	if err != nil {
		advice := world.Suggest(name, builtInNames(), "`hvdiag sim list --all` names them")
		return nil, fmt.Errorf("there is no scenario %q: %s", name, advice)
	}
	return text, nil
}

// isPath tells whether a name is a file's, or was meant as one.
func isPath(name string) bool {
	_, err := os.Stat(name)
	ending := strings.ToLower(path.Ext(name))
	return err == nil || strings.ContainsAny(name, `/\`) || ending == ".yaml" || ending == ".yml"
}

func readFile(name string) (text []byte, err error) {
	f, err := os.Open(name)
	if err == nil {
		defer f.Close()
		text, err = io.ReadAll(io.LimitReader(f, maxFile+1))
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("cannot read the scenario %s: %w; give a YAML file, or a name from `hvdiag sim list`",
			name, cmp.Or(errors.Unwrap(err), err))
	case len(text) > maxFile:
		const advice = "a log is opened without the sim: prefix"
		return nil, fmt.Errorf("%s is over 1 MiB, too large for a scenario: %s", name, advice)
	}
	return text, nil
}

// With returns the same car with other values, each written as "key: value". A value
// replaces the setting's first mention; a setting that is never mentioned has it from the start.
func (s *Scenario) With(values ...string) (*Scenario, error) {
	c := *s
	c.car, c.timeline = slices.Clone(s.car), slices.Clone(s.timeline)
	for _, value := range values {
		name, text, _ := strings.Cut(value, ":")
		ch, err := newChange(name, text)
		if err != nil {
			return nil, err
		}
		c.replace(ch)
	}
	return &c, c.check()
}

func (s *Scenario) replace(ch change) {
	same := func(other change) bool { return other.key == ch.key }
	if i := slices.IndexFunc(s.car, same); i >= 0 {
		s.car[i] = ch
		return
	}
	for n := range s.timeline {
		st := &s.timeline[n]
		if i := slices.IndexFunc(st.changes, same); i >= 0 {
			st.changes = slices.Clone(st.changes)
			st.changes[i] = ch
			return
		}
	}
	s.car = append(s.car, ch)
}

// make returns the kind of car.
func (s *Scenario) make() *vehicle.Make {
	for _, ch := range s.car {
		if ch.key.name == "profile" {
			return makes[slices.Index(ch.key.words, ch.value.String())]
		}
	}
	return makes[0]
}

// start returns the settings before the timeline's first step.
func (s *Scenario) start() world.Settings {
	set := s.make().Sound()
	set.VIN = madeBy(s.make().Maker, s.vin)
	for _, ch := range s.car {
		ch.apply(&set)
	}
	return set
}

// alerts names those that the scenario raises.
func (s *Scenario) alerts() (names []string) {
	changes := slices.Clone(s.car)
	for _, st := range s.timeline {
		changes = append(changes, st.changes...)
	}
	for _, ch := range changes {
		if ch.key.name == "alert" {
			names = append(names, ch.value.String())
		}
	}
	return names
}
