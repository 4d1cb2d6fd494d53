package vehicle

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"hvdiag/internal/typo"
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

// suggest ends an error with what the writer may have meant. Of a long list it offers those that begin alike.
func suggest(wrong string, names []string) string {
	const most = 12
	if len(names) <= most || typo.Nearest(wrong, names...) != "" {
		return typo.Advice(wrong, names...)
	}
	names = slices.Sorted(slices.Values(names))
	at, _ := slices.BinarySearch(names, wrong)
	return "the nearest are " + strings.Join(names[max(at-most/4, 0):min(at+most/4, len(names))], ", ")
}
