package sim

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"hvdiag/internal/sim/world"
)

// key is one field of settings, as a file names it.
type key struct {
	name      string
	field     int
	kind      reflect.Kind
	low, high string
	words     []string
	optional  bool
	part      bool
	fixed     bool
}

var keys = func() (all []key) {
	for field := range reflect.TypeFor[world.Settings]().Fields() {
		k := key{name: field.Tag.Get("key"), field: field.Index[0], kind: field.Type.Kind()}
		if k.name == "" {
			continue
		}
		_, k.optional = field.Tag.Lookup("optional")
		k.low, k.high, _ = strings.Cut(field.Tag.Get("range"), " ")
		k.words = strings.Fields(field.Tag.Get("words"))
		if k.name == "profile" {
			k.words = profiles()
		}
		_, k.part = field.Tag.Lookup("part")
		_, k.fixed = field.Tag.Lookup("fixed")
		all = append(all, k)
	}
	return all
}()

// change gives one setting a value.
type change struct {
	key   *key
	value reflect.Value
	line  int
}

// newChange reads a setting's name and value as a file spells them.
func newChange(name, text string) (change, error) {
	i := slices.IndexFunc(keys, func(k key) bool { return k.name == name })
	if i < 0 {
		var names []string
		for _, k := range keys {
			names = append(names, k.name)
		}
		advice := world.Suggest(name, names, "docs/developers/simulator.md lists them")
		return change{}, fmt.Errorf("there is no setting %q: %s", name, advice)
	}
	value, ok := keys[i].read(strings.TrimSpace(text))
	if !ok {
		return change{}, fmt.Errorf("%s is %q: give %s", name, text, keys[i].allowed())
	}
	return change{key: &keys[i], value: value}, nil
}

func (k *key) read(text string) (value reflect.Value, ok bool) {
	lower := strings.ToLower(text)
	switch {
	case k.kind == reflect.Bool:
		return reflect.ValueOf(lower == "true"), lower == "true" || lower == "false"
	case len(k.words) > 0:
		return reflect.ValueOf(lower), slices.Contains(k.words, lower)
	case k.kind == reflect.String:
		return reflect.ValueOf(text), text != ""
	}
	x := number(text)
	ok = number(k.low) <= x && x <= number(k.high)
	if k.kind == reflect.Int {
		return reflect.ValueOf(int(x)), ok && x == math.Trunc(x)
	}
	return reflect.ValueOf(x), ok
}

func (k *key) allowed() string {
	switch {
	case k.kind == reflect.Bool:
		return "true or false"
	case len(k.words) > 0:
		return "one of " + strings.Join(k.words, ", ")
	case k.kind == reflect.String:
		return "a name, or none"
	case k.kind == reflect.Int:
		return fmt.Sprintf("a whole number from %s to %s", k.low, k.high)
	case k.high == "open":
		return fmt.Sprintf("a number of ohms from %s up, such as 47 or 1.5k, or the word open", k.low)
	}
	return fmt.Sprintf("a number from %s to %s, with a decimal point and no unit", k.low, k.high)
}

var prefixes = strings.NewReplacer(
	"n", "e-9", "u", "e-6", "µ", "e-6", "μ", "e-6", "m", "e-3", "k", "e3", "K", "e3", "M", "e6", "G", "e9",
)

// number reads a decimal number with an optional SI prefix, or "open". Anything else is NaN.
func number(text string) float64 {
	if strings.EqualFold(text, "open") {
		return world.OpenCircuit
	}
	text = prefixes.Replace(text)
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.Trim(text, "0123456789+-.eE") != "" {
		return math.NaN()
	}
	return x
}

// apply makes the change.
func (c *change) apply(s *world.Settings) { reflect.ValueOf(s).Elem().Field(c.key.field).Set(c.value) }

// undo gives the setting the value that it has in before.
func (c *change) undo(s, before *world.Settings) {
	reflect.ValueOf(s).Elem().Field(c.key.field).Set(reflect.ValueOf(before).Elem().Field(c.key.field))
}
