package catalogue

import (
	"slices"
	"strings"

	"hvdiag/internal/typo"
)

// ShownAs returns the entries that have the code among their other names.
func (l *List) ShownAs(code string) (entries []*Entry) {
	key := KeyOf(code)
	for _, e := range l.Entries {
		if slices.ContainsFunc(e.Also, func(name string) bool { return KeyOf(name) == key }) {
			entries = append(entries, e)
		}
	}
	return entries
}

// far is the Distance of an entry that has nothing to do with what was typed.
const far = 1 << 10

// Distance says how unlike a code or some words an entry is: the lower, the likelier that it was meant.
func (e *Entry) Distance(typed string) (distance int, related bool) {
	want, have := KeyOf(typed), KeyOf(e.Code)
	text := strings.ToUpper(e.Code + " " + e.Means)
	lacks := func(word string) bool { return !strings.Contains(text, word) }
	words := strings.Fields(strings.ToUpper(typed))
	switch apart := max(want.Number-have.Number, have.Number-want.Number); {
	case len(words) == 0:
		return far, false
	case !slices.ContainsFunc(words, lacks):
		return 0, true
	case typo.Nearest(typed, e.Code) != "" && want.Number == 0:
		return 1, true
	case want.Number != 0 && apart == 0:
		return 1, true
	case want.Number != 0 && want.Family == have.Family:
		return 1 + apart, apart < far
	}
	return far, false
}
