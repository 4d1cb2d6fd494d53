package decode

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"hvdiag/can/dbc"
)

// Filter chooses signals by patterns such as *Voltage* or BMS_status.*, in any letter case.
// An empty one chooses all.
type Filter []string

func (f Filter) passes(m *dbc.Message, s *dbc.Signal) bool {
	return len(f) == 0 || slices.ContainsFunc(f, func(pattern string) bool { return matches(pattern, m, s) })
}

// matches tries the signal's name and, for a pattern with a dot, the message's name before it.
func matches(pattern string, m *dbc.Message, s *dbc.Signal) bool {
	return match(pattern, s.Name) || strings.Contains(pattern, ".") && match(pattern, m.Name+"."+s.Name)
}

func match(pattern, name string) bool {
	pattern, name = fold(pattern), fold(name)
	ok, _ := path.Match(pattern, name) // a malformed pattern matches nothing, as Check then says
	return ok || pattern == name
}

// fold ignores letter case, and keeps a slash in a name from stopping a star.
func fold(s string) string { return strings.ReplaceAll(strings.ToLower(s), "/", "\x00") }

// IDs returns the ids of the messages that have a chosen signal, or nil for all if one of them
// may come with other ids, as in J1939.
func (f Filter) IDs(messages []*dbc.Message) (ids []uint32) {
	for _, m := range messages {
		if slices.ContainsFunc(m.Signals, func(s *dbc.Signal) bool { return f.passes(m, s) }) {
			if m.J1939 {
				return nil
			}
			ids = append(ids, m.ID)
		}
	}
	return ids
}

// Check refuses a pattern that matches no signal of any of the messages.
func (f Filter) Check(messages []*dbc.Message) error {
	for _, pattern := range f {
		if firstMatch(pattern, messages) != nil {
			continue
		}
		advice := "use * for any text, as in '*volt*'"
		if _, err := path.Match(pattern, ""); err != nil {
			advice = `it has a [ or a \ that is not closed`
		} else if s := firstMatch("*"+pattern+"*", messages); s != nil {
			advice = fmt.Sprintf("it must match a whole name, so try '*%s*', which finds %s", pattern, s.Name)
		} else if firstMatch(pattern+".*", messages) != nil {
			advice = fmt.Sprintf("for the signals of a message use '%s.*'", pattern)
		}
		return fmt.Errorf("--signal %s matches no signal: %s", pattern, advice)
	}
	return nil
}

func firstMatch(pattern string, messages []*dbc.Message) *dbc.Signal {
	for _, m := range messages {
		for _, s := range m.Signals {
			if matches(pattern, m, s) {
				return s
			}
		}
	}
	return nil
}
