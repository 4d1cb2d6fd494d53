// Package vocab holds the typed words that profiles, rules, routines, panels and reports share: readings, the
// words that they can hold, finding codes, checks, parts and effects. Package view reads a snapshot in these terms.
package vocab

// Reading names a quantity that a vehicle can report or the rules work out. To add one, declare it in the
// reading_*.go file of its area. Readings are shown in the order of those files and of their lines.
type Reading int

// MaxReadings is the room that tables indexed by Reading have.
const MaxReadings = 192

// Spec describes a reading.
type Spec struct {
	// Name is such as "pack.voltage", and Label the same in plain words.
	Name, Label string
	// Unit, Min and Max are a number's. Outside Min and Max no sensor can be believed.
	Unit     string
	Min, Max float64
	// Worded is set for a reading that is a word. Words lists them; nil allows any.
	Worded bool
	Words  []Word
	// Derived is set where only the rules give a value, never a profile.
	Derived bool
}

var (
	specs  []Spec
	byName = map[string]Reading{}
)

func add(s Spec) Reading {
	if _, taken := byName[s.Name]; taken || len(specs) == MaxReadings {
		panic("vocab: " + s.Name + " is declared twice, or MaxReadings is too small")
	}
	byName[s.Name] = Reading(len(specs))
	specs = append(specs, s)
	return byName[s.Name]
}

func number(name, label, unit string, low, high float64) Reading {
	return add(Spec{Name: name, Label: label, Unit: unit, Min: low, Max: high})
}

func word(name, label string, words ...Word) Reading {
	return add(Spec{Name: name, Label: label, Worded: true, Words: words})
}

func derived(r Reading) Reading {
	specs[r].Derived = true
	return r
}

// Spec describes the reading.
func (r Reading) Spec() *Spec { return &specs[r] }

// String returns the reading's name, such as "pack.voltage".
func (r Reading) String() string { return specs[r].Name }

// Area returns the part of the reading's name before the dot.
func (r Reading) Area() Area { return Code(specs[r].Name).Area() }

// Readings describes every reading. The index is the Reading.
func Readings() []Spec { return specs }

// ReadingNamed finds a reading by its name.
func ReadingNamed(name string) (Reading, bool) {
	r, ok := byName[name]
	return r, ok
}
