// Package document reads the YAML files that users write, strictly: each has a version, and a
// mistake gets one line that gives its place and its cure.
package document

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"
)

// Decode fills a struct from YAML whose key `version` is from 1 to newest. A key that the struct
// lacks is refused.
func Decode[T any](text []byte, newest int, into *T) error {
	root, err := parse(text)
	if err != nil {
		return err
	}
	if err := checkVersion(root, newest); err != nil {
		return err
	}
	if err := (&checker{}).check(root, reflect.TypeFor[T]()); err != nil {
		return err
	}
	return oneLine(root.Decode(into))
}

func parse(text []byte) (*yaml.Node, error) {
	text, err := Text(text)
	if err != nil {
		return nil, err
	}
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	var first, second yaml.Node
	switch err := decoder.Decode(&first); {
	case errors.Is(err, io.EOF):
		return nil, errors.New("it is empty: begin it with version: 1")
	case err != nil:
		return nil, fmt.Errorf("%w: this is not YAML; check the indentation (blanks, not tabs) and the quotes",
			oneLine(err))
	case first.Content[0].Kind != yaml.MappingNode:
		return nil, errors.New("it is not a YAML mapping: begin it with version: 1")
	}
	if err := decoder.Decode(&second); !errors.Is(err, io.EOF) && (err != nil || second.Content[0].Tag != "!!null") {
		return nil, errors.New("it holds more than one YAML document: remove the --- between them")
	}
	return first.Content[0], nil
}

func checkVersion(root *yaml.Node, newest int) error {
	for pair := range slices.Chunk(root.Content, 2) {
		if pair[0].Value != "version" {
			continue
		}
		switch version, _ := strconv.Atoi(pair[1].Value); {
		case version < 1:
			return fmt.Errorf("line %d: version %q is not one: write version: %d", pair[1].Line, pair[1].Value, newest)
		case version > newest:
			return fmt.Errorf("line %d: version %d is newer than this hvdiag, which reads up to %d: upgrade hvdiag",
				pair[1].Line, version, newest)
		}
		return nil
	}
	return fmt.Errorf("it has no version: begin it with version: %d", newest)
}

func oneLine(err error) error {
	var several *yaml.TypeError
	switch {
	case err == nil:
		return nil
	case errors.As(err, &several):
		return errors.New(several.Errors[0])
	}
	return errors.New(strings.TrimPrefix(err.Error(), "yaml: "))
}

// maxNodes bounds the work on a file whose aliases multiply.
const maxNodes = 1 << 20

// checker compares a YAML tree with a Go type, to say what is wrong in the user's terms.
type checker struct{ nodes int }

func (c *checker) check(node *yaml.Node, t reflect.Type) error {
	if c.nodes++; c.nodes > maxNodes || (node.Alias != nil && c.nodes > maxNodes/64) {
		return fmt.Errorf("line %d: the file is too large, or an alias holds itself", node.Line)
	}
	// A type that reads itself may take a short form, so only its mappings are checked.
	free := reflect.PointerTo(t).Implements(reflect.TypeFor[yaml.Unmarshaler]())
	switch kind := t.Kind(); {
	case node.Alias != nil:
		return c.check(node.Alias, t)
	case node.Tag == "!!null", free && node.Kind == yaml.ScalarNode:
		return nil
	case kind == reflect.Pointer:
		return c.check(node, t.Elem())
	case kind == reflect.Slice && node.Kind == yaml.SequenceNode:
		for _, item := range node.Content {
			if free && item.Kind == yaml.ScalarNode {
				continue
			}
			if err := c.check(item, t.Elem()); err != nil {
				return err
			}
		}
		return nil
	case free && kind == reflect.Slice:
		return c.check(node, t.Elem())
	case free && len(keysOf(t)) == 0:
		return nil
	case (kind == reflect.Struct || kind == reflect.Map) && node.Kind == yaml.MappingNode:
		return c.checkMapping(node, t)
	}
	value := reflect.New(t)
	if node.Kind != yaml.ScalarNode || node.Decode(value.Interface()) != nil || !finite(value.Elem()) ||
		(node.Tag == "!!float" && (value.Elem().CanInt() || value.Elem().CanUint())) {
		return fmt.Errorf("line %d: want %s here%s", node.Line, describe(t), found(node))
	}
	return nil
}

func (c *checker) checkMapping(node *yaml.Node, t reflect.Type) error {
	var fields []reflect.StructField
	if t.Kind() == reflect.Struct {
		fields = keysOf(t)
	}
	seen := map[string]bool{}
	for pair := range slices.Chunk(node.Content, 2) {
		key := pair[0]
		if seen[key.Value] {
			return fmt.Errorf("line %d: %q is there twice: keep one", key.Line, key.Value)
		}
		seen[key.Value] = true

		var want reflect.Type
		switch i := slices.IndexFunc(fields, func(f reflect.StructField) bool { return f.Name == key.Value }); {
		case key.Tag == "!!merge":
			want = t
		case t.Kind() == reflect.Map:
			want = t.Elem()
		case i >= 0:
			want = fields[i].Type
		default:
			names := make([]string, len(fields))
			for i, f := range fields {
				names[i] = f.Name
			}
			return fmt.Errorf("line %d: there is no key %q here: use %s", key.Line, key.Value,
				strings.Join(names, ", "))
		}
		if err := c.check(pair[1], want); err != nil {
			return err
		}
	}
	return nil
}

// keysOf lists a struct's tagged fields, under their YAML names.
func keysOf(t reflect.Type) []reflect.StructField {
	if t.Kind() != reflect.Struct {
		return nil
	}
	var fields []reflect.StructField
	for field := range t.Fields() {
		switch name, option, _ := strings.Cut(field.Tag.Get("yaml"), ","); {
		case option == "inline":
			fields = append(fields, keysOf(field.Type)...)
		case name != "" && name != "-":
			field.Name = name
			fields = append(fields, field)
		}
	}
	return fields
}

func finite(v reflect.Value) bool {
	return !v.CanFloat() || (!math.IsNaN(v.Float()) && !math.IsInf(v.Float(), 0))
}

func describe(t reflect.Type) string {
	switch zero := reflect.Zero(t); {
	case t == reflect.TypeFor[time.Duration]():
		return "a time with its unit (such as 500ms or 2s)"
	case zero.CanFloat():
		return "a number (such as 0.5 or 6e6)"
	case zero.CanUint():
		return fmt.Sprintf("a whole number of at most %d bits (such as 8 or 0x1D)", t.Bits())
	case zero.CanInt():
		return "a whole number"
	case t.Kind() == reflect.Bool:
		return "true or false"
	case t.Kind() == reflect.Slice:
		return "a list (such as [a, b])"
	case t.Kind() == reflect.String:
		return "text"
	}
	return "keys with their values"
}

func found(node *yaml.Node) string {
	if node.Kind == yaml.ScalarNode {
		return fmt.Sprintf(", not %q", node.Value)
	}
	return ""
}
