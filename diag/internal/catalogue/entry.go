// Package catalogue says what a car's own codes mean: a Tesla's alerts, and the trouble codes of other makes.
// The meanings are data, in one list for each make, and a profile names the lists that apply to it.
package catalogue

import (
	"fmt"
	"regexp"
	"strings"

	"hvdiag/internal/vocab"
)

// Entry is what one code means. In a file, an entry with Codes is a group, whose members take from it
// whatever they do not say themselves.
type Entry struct {
	// Code is an alert's identifier or a trouble code. With To it begins a run of trouble codes.
	Code string `yaml:"code"`
	To   string `yaml:"to"`
	// Also has other names under which it is shown. They serve look-ups by a person, never codes from the bus.
	Also  []string `yaml:"also"`
	Means string   `yaml:"means"`
	Known Source   `yaml:"known"`

	// Joins is the finding that means the same, and Detail what the code adds to it.
	Joins  vocab.Code        `yaml:"joins"`
	Detail map[string]string `yaml:"detail"`
	// Near is a finding that is alike but not the same. It gives whatever the entry leaves out below.
	Near vocab.Code `yaml:"near"`

	Rank   Rank         `yaml:"rank"`
	Effect vocab.Effect `yaml:"effect"`
	Check  vocab.Check  `yaml:"check"`
	Part   vocab.Part   `yaml:"part"`
	// NormalWhenOff marks one that a sound car can raise with its contactors open.
	// It has its rank only once they are closed.
	NormalWhenOff bool `yaml:"normal_when_off"`
	// After lists what can cause it, the likeliest first: a finding's code, an area such as "hvil.", or another entry's
	// code.
	After []string `yaml:"after"`
	// Causes are the usual ones, and Steps what to do, cheapest first.
	Causes []string `yaml:"causes"`
	Steps  []string `yaml:"steps"`
	// Log lays out the values in the frame that an alert sends as it is raised.
	Log []Field `yaml:"log"`

	Codes []Entry `yaml:"codes"`
}

// Rank is the severity of the finding that a code gives.
type Rank string

// The ranks.
const (
	Fault   Rank = "fault"
	Warning Rank = "warning"
	Info    Rank = "info"
)

// Source says where a meaning comes from.
type Source string

// The sources, from the weakest.
const (
	ByName       Source = "name"
	FromRepairer Source = "repairer"
	FromList     Source = "list"
	FromMaker    Source = "maker"
)

// Plain says it in words that can follow "The meaning is".
func (s Source) Plain() string {
	switch s {
	case ByName:
		return "known by its name alone"
	case FromRepairer:
		return "from a repairer's account"
	case FromList:
		return "from a published list of codes"
	case FromMaker:
		return "from the maker's own description"
	}
	return ""
}

// Meaning returns Means as a whole sentence, or "".
func (e *Entry) Meaning() string {
	if e.Means == "" {
		return ""
	}
	return strings.TrimSuffix(e.Means, ".") + "."
}

// IsFinding reports whether the entry adds to one of hvdiag's own findings, whose codes have a dot.
func (e *Entry) IsFinding() bool { return strings.Contains(e.Code, ".") }

// Unranked returns an entry for an alert of which only the identifier is known.
func Unranked(name string) *Entry {
	words := name
	if parts := strings.SplitN(name, "_", 3); len(parts) == 3 && KeyOf(name).Number > 0 {
		words = parts[2]
	} else if KeyOf(name).Number > 0 {
		return &Entry{
			Code: name, Means: "The car has an alert of this number, whose meaning has changed with its firmware",
		}
	}
	words = regexp.MustCompile(`([a-z])([A-Z])`).ReplaceAllString(strings.ReplaceAll(words, "_", " "), "$1 $2")
	return &Entry{Code: name, Means: fmt.Sprintf("Its name says %q", strings.ToLower(words)), Known: ByName}
}
