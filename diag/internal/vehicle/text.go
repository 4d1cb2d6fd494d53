package vehicle

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Text is a name or an expression in a profile, with its line for errors.
type Text struct {
	Value string
	Line  int
}

// UnmarshalYAML keeps the line.
func (t *Text) UnmarshalYAML(node *yaml.Node) error {
	*t = Text{node.Value, node.Line}
	switch {
	case node.Kind != yaml.ScalarNode:
		return t.Errorf("want a name or an expression here, not a list or a mapping")
	case !strings.HasPrefix(node.Tag, "!!"):
		return t.Errorf("YAML reads the leading ! as a tag: put the expression in quotes")
	}
	return nil
}

// Errorf returns an error that begins with the line.
func (t Text) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", t.Line, fmt.Errorf(format, args...))
}

// inOrder returns a mapping's keys as they stand in the file.
func inOrder[V any](m map[Text]V) []Text {
	return slices.SortedFunc(maps.Keys(m), func(a, b Text) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Value, b.Value))
	})
}

// suggest ends an error with the names that the writer may have meant.
func suggest(wrong string, names []string) string {
	const most = 6
	shared := func(name string) int {
		a, b := strings.ToLower(wrong), strings.ToLower(name)
		n := 0
		for n < min(len(a), len(b)) && a[n] == b[n] {
			n++
		}
		return n
	}
	if len(names) <= 2*most {
		return "use one of " + strings.Join(names, ", ")
	}
	names = slices.Clone(names)
	slices.SortStableFunc(names, func(a, b string) int { return shared(b) - shared(a) })
	return "the nearest are " + strings.Join(names[:most], ", ")
}
