package sim

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"hvdiag/internal/document"
	"hvdiag/internal/sim/world"
)

const (
	fileVersion     = 1 // of the scenario format
	defaultDuration = 15 * time.Second
	longestTime     = 30 * 24 * time.Hour
)

// Parse reads a scenario file's text. Its errors give the name, the line and the cure.
func Parse(name string, text []byte) (*Scenario, error) {
	s := &Scenario{Name: name, Duration: defaultDuration}
	err := s.read(text)
	if err == nil {
		err = s.check()
	}
	if err != nil {
		return nil, fmt.Errorf("scenario %s: %w", name, err)
	}
	s.vin = s.defaultVIN()
	return s, nil
}

// file is a scenario file. Its settings are kept as nodes, which know their lines.
type file struct {
	Version     int    `yaml:"version"`
	Description string `yaml:"description"`
	Duration    tree   `yaml:"duration"`
	Car         tree   `yaml:"car"`
	Timeline    []tree `yaml:"timeline"`
}

// tree is a part of a file that is read here; nil if it was left out.
type tree struct{ node *yaml.Node }

// UnmarshalYAML keeps the node.
func (t *tree) UnmarshalYAML(node *yaml.Node) error {
	t.node = node
	return nil
}

func (s *Scenario) read(text []byte) (err error) {
	var f file
	if err := document.Decode(text, fileVersion, &f); err != nil {
		return err
	}
	s.Description = strings.Join(strings.Fields(f.Description), " ")
	if node := f.Duration.node; node != nil {
		if s.Duration, err = readTime("duration", node, world.Tick); err != nil {
			return atLine(node.Line, err)
		}
	}
	if node := f.Car.node; node != nil {
		add := func(name string, value *yaml.Node) error { return addChange(&s.car, name, value) }
		if err := eachPair(node, "car", add); err != nil {
			return err
		}
	}
	for _, item := range f.Timeline {
		if item.node == nil {
			continue
		}
		st, err := readStep(item.node)
		if err != nil {
			return atLine(item.node.Line, err)
		}
		s.timeline = append(s.timeline, st)
	}
	return nil
}

func readStep(node *yaml.Node) (step, error) {
	st := step{at: -1}
	err := eachPair(node, "a step", func(name string, value *yaml.Node) (err error) {
		switch name {
		case "at":
			st.at, err = readTime(name, value, 0)
		case "for":
			st.hold, err = readTime(name, value, world.Tick)
		case "every":
			st.every, err = readTime(name, value, world.Tick)
		default:
			err = addChange(&st.changes, name, value)
		}
		return err
	})
	switch {
	case err != nil:
	case st.at < 0:
		err = errors.New("the step has no time: add one, such as at: 2s")
	case len(st.changes) == 0:
		err = errors.New("the step changes nothing: add a setting, such as want: drive")
	case st.every > 0 && st.hold >= st.every:
		err = fmt.Errorf("the step lasts %v but repeats every %v: make for shorter than every", st.hold, st.every)
	}
	return st, err
}

func addChange(changes *[]change, name string, value *yaml.Node) error {
	text, err := scalar(name, value)
	if err != nil {
		return err
	}
	ch, err := newChange(name, text)
	ch.line = value.Line
	*changes = append(*changes, ch)
	return err
}

// readTime reads a time such as 1.5s or 200ms. A bare number is seconds.
func readTime(name string, value *yaml.Node, least time.Duration) (time.Duration, error) {
	text := strings.ReplaceAll(value.Value, " ", "")
	if strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	t, err := time.ParseDuration(text)
	if err != nil || value.Kind != yaml.ScalarNode || t < least || t > longestTime {
		return 0, fmt.Errorf("%s is %q: give a time from %v to 720h, such as 2.5s", name, value.Value, least)
	}
	return t, nil
}

func scalar(name string, value *yaml.Node) (string, error) {
	if value.Kind != yaml.ScalarNode {
		return "", fmt.Errorf("%s takes one value: write it out, with no list, braces or alias", name)
	}
	return value.Value, nil
}

// eachPair visits a mapping, and gives any error its line.
func eachPair(node *yaml.Node, what string, visit func(name string, value *yaml.Node) error) error {
	if node.Kind != yaml.MappingNode {
		err := fmt.Errorf("%s is made of pairs: write name: value, with a space after the colon", what)
		return atLine(node.Line, err)
	}
	var seen []string
	for pair := range slices.Chunk(node.Content, 2) {
		name := pair[0].Value
		if slices.Contains(seen, name) {
			return atLine(pair[0].Line, fmt.Errorf("%s is given twice: keep one", name))
		}
		seen = append(seen, name)
		if err := visit(name, pair[1]); err != nil {
			return atLine(pair[0].Line, err)
		}
	}
	return nil
}

type lineError struct {
	line int
	error
}

func (e lineError) Error() string { return fmt.Sprintf("line %d: %v", e.line, e.error) }

// atLine gives an error a line, unless it has one or the line is not known.
func atLine(line int, err error) error {
	if line == 0 || errors.As(err, new(lineError)) {
		return err
	}
	return lineError{line, err}
}
