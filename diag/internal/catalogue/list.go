package catalogue

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"hvdiag/internal/document"
	"hvdiag/internal/typo"
	"hvdiag/internal/vocab"
)

// version is that of the YAML form.
const version = 1

// longestRun bounds a run of trouble codes.
const longestRun = 256

// List holds the codes of one make or generation.
type List struct {
	Title   string
	Entries []*Entry

	byKey map[Key]*Entry
	same  map[string]string
}

// file is a list's YAML. Its top is itself a group.
type file struct {
	Version int    `yaml:"version"`
	Title   string `yaml:"title"`
	// Same names, for a controller, another whose alerts it shares.
	Same  map[string]string `yaml:"same"`
	Entry `yaml:",inline"`
}

// Parse reads a list.
func Parse(text []byte) (*List, error) {
	var f file
	if err := document.Decode(text, version, &f); err != nil {
		return nil, err
	}
	if len(f.Codes) == 0 {
		return nil, errors.New("it has no codes: add codes: [{code: P1234, means: ..., rank: fault}]")
	}
	l := &List{Title: f.Title, byKey: map[Key]*Entry{}, same: map[string]string{}}
	for controller, other := range f.Same {
		l.same[strings.ToUpper(controller)+"_"] = strings.ToUpper(other) + "_"
	}
	return l, l.addGroup(&f.Entry)
}

func (l *List) addGroup(group *Entry) error {
	if group.Code != "" {
		return fmt.Errorf("%s has both code and codes: an entry is one code, or a group of them", group.Code)
	}
	members := group.Codes
	group.Codes = nil
	for i := range members {
		e := &members[i]
		e.inherit(group)
		add := l.add
		if e.Codes != nil {
			add = l.addGroup
		}
		if err := add(e); err != nil {
			return err
		}
	}
	return nil
}

func (e *Entry) inherit(group *Entry) {
	own, given := reflect.ValueOf(e).Elem(), reflect.ValueOf(group).Elem()
	for i := range own.NumField() {
		if own.Field(i).IsZero() {
			own.Field(i).Set(given.Field(i))
		}
	}
}

func (l *List) add(e *Entry) error {
	if e.Code == "" {
		return fmt.Errorf("the entry that means %q has no code: add one", e.Means)
	}
	if err := e.check(); err != nil {
		return fmt.Errorf("%s: %w", e.Code, err)
	}
	first, last := KeyOf(e.Code), KeyOf(e.Code)
	if e.To != "" {
		last = KeyOf(e.To)
	}
	if last.Family != first.Family || last.Number < first.Number || last.Number-first.Number >= longestRun {
		return fmt.Errorf("%s to %s is no run of codes: give the lower first, and at most %d", e.Code, e.To, longestRun)
	}
	for key := first; key.Number <= last.Number; key.Number++ {
		if other := l.byKey[key]; other != nil {
			return fmt.Errorf("%s is there twice, once as %s: keep one", e.Code, other.Code)
		}
		l.byKey[key] = e
	}
	l.Entries = append(l.Entries, e)
	return nil
}

// check finds the mistakes that need no knowledge of the rules.
func (e *Entry) check() error {
	for _, f := range e.Log {
		if f.Is == "" || int(f.At)+f.length() > 64 {
			return fmt.Errorf("the value %q of its log needs a name in is, and a place within 64 bits", f.Is)
		}
	}
	if e.Rank == "" && e.Joins == "" && e.Near == "" && !e.IsFinding() {
		return errors.New("it has no rank: give rank, or the finding that it joins")
	}
	return errors.Join(
		oneOf("rank", e.Rank, Fault, Warning, Info),
		oneOf("known", e.Known, ByName, FromRepairer, FromList, FromMaker),
		oneOf("effect", e.Effect, vocab.Effects...),
		oneOf("check", e.Check, vocab.Checks...),
		oneOf("part", e.Part, parts...),
	)
}

var parts = append([]vocab.Part{vocab.PartBattery, vocab.PartContactors, vocab.PartHVIL}, vocab.OptionalParts...)

func oneOf[W ~string](key string, word W, words ...W) error {
	if word == "" || slices.Contains(words, word) {
		return nil
	}
	return fmt.Errorf("%s is %q: %s", key, word, typo.Advice(string(word), vocab.Strings(words)...))
}

// Find returns a code's entry, or nil.
func (l *List) Find(code string) *Entry {
	key := KeyOf(code)
	if e := l.byKey[key]; e != nil {
		return e
	}
	return l.byKey[Key{l.same[key.Family], key.Number}]
}

// Catalogue is the lists that apply to one vehicle. Each is read on first use. A later one outranks an earlier.
type Catalogue []func() *List

// Find returns a code's entry, or nil.
func (c Catalogue) Find(code string) *Entry {
	for _, list := range slices.Backward(c) {
		if e := list().Find(code); e != nil {
			return e
		}
	}
	return nil
}
