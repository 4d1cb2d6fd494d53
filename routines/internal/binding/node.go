package binding

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"hvdiag/internal/plain"
)

// parser walks a YAML tree and keeps the first error, after which its results mean nothing.
type parser struct {
	file *File
	err  error
}

func (p *parser) fail(n *yaml.Node, format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf("%s: line %d: %s", p.file.Name, n.Line, plain.Text(fmt.Sprintf(format, args...)))
	}
}

func resolve(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

type pair struct{ key, value *yaml.Node }

// pairs returns a mapping's entries in order. Nothing at all counts as an empty one.
func (p *parser) pairs(n *yaml.Node, what string) (pairs []pair) {
	if n == nil || n.Tag == "!!null" {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		p.fail(n, "%s must be lines of the form key: value; see `hvdiag sim bindings` for an example", what)
		return nil
	}
	seen := map[string]bool{}
	for entry := range slices.Chunk(n.Content, 2) {
		if seen[entry[0].Value] {
			p.fail(entry[0], "%q is in %s twice: keep one", entry[0].Value, what)
		}
		seen[entry[0].Value] = true
		pairs = append(pairs, pair{entry[0], resolve(entry[1])})
	}
	return pairs
}

// fields returns a mapping's values by key, and refuses any key but those given.
func (p *parser) fields(n *yaml.Node, what string, keys ...string) map[string]*yaml.Node {
	fields := map[string]*yaml.Node{}
	for _, entry := range p.pairs(n, what) {
		switch key := entry.key.Value; {
		case slices.Contains(keys, key):
			fields[key] = entry.value
		case strings.Contains(strings.ToLower(key), "guard"):
			p.fail(entry.key, "a bindings file can set bytes, never guards: remove %q", key)
		default:
			p.fail(entry.key, "%s has no key %q: use %s", what, key, strings.Join(keys, ", "))
		}
	}
	return fields
}

// text returns a short name.
func (p *parser) text(n *yaml.Node, what string) string {
	const longest = 64
	if n.Kind != yaml.ScalarNode || n.Tag == "!!null" || n.Value == "" || len(n.Value) > longest ||
		plain.Text(n.Value) != n.Value {
		p.fail(n, "%s must be a name of 1 to %d plain characters", what, longest)
	}
	return n.Value
}

// number reads hex with its 0x. Decimal is refused, because 602 meant as 0x602 would address
// something else on a live bus.
func (p *parser) number(n *yaml.Node, what string, largest uint64) uint64 {
	digits, marked := strings.CutPrefix(strings.ToLower(n.Value), "0x")
	value, err := strconv.ParseUint(digits, 16, 64)
	switch {
	case err == nil && !marked && value > 9:
		p.fail(n, "%s %s could be decimal or hex: write hex with 0x, as in 0x%s", what, n.Value, n.Value)
	case err != nil || value > largest:
		p.fail(n, "%s is %q: give a number from 0x00 to 0x%X", what, n.Value, largest)
	}
	return value
}

// bytes reads hex such as "31 01 12 34". It never repeats the text, which may hold a key.
func (p *parser) bytes(n *yaml.Node, what string, most int) (data []byte) {
	for word := range strings.FieldsSeq(strings.ToLower(n.Value)) {
		more, err := hex.DecodeString(strings.TrimPrefix(word, "0x"))
		if err != nil || len(more) == 0 {
			data = nil
			break
		}
		data = append(data, more...)
	}
	if len(data) == 0 || len(data) > most {
		p.fail(n, `%s must be 1 to %d bytes in hex, two digits each, as in "31 01 12 34"`, what, most)
		return []byte{0}
	}
	return data
}
