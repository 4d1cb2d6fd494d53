package vehicle

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"hvdiag/can/dbc"
	"hvdiag/internal/vocab"
)

// An expression is written as in Go, and works on numbers alone: true is 1, false is 0, and
// unknown is NaN, which spreads to whatever depends on it.
type expression struct {
	term
	// slots and reads are all the signals and messages that it rests on.
	slots []int
	reads []*message
}

// evaluator works an expression out from a decoder's present values.
type evaluator func(*Decoder) float64

// term is a compiled part of an expression.
type term struct {
	eval evaluator
	// step is the resolution of its value.
	step float64
	// At most one of these says what it is: a constant, a signal, or a reading that is a word.
	constant bool
	signal   *dbc.Signal
	slot     int
	word     *vocab.Reading
}

var unknown = math.NaN()

func known(v float64) bool { return !math.IsNaN(v) }

func isTrue(v float64) bool { return known(v) && v != 0 }

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// maxExpression is in bytes, and bounds the depth of evaluation.
const maxExpression = 2000

// numberMark stands for {n} in a parsed name.
const numberMark = "ñ"

// expression compiles text. For no text it returns nil.
func (c *compiler) expression(text Text) (*expression, error) {
	tree, err := parse(text)
	if err != nil {
		return nil, err
	}
	return c.numbered(text, tree, "{n}")
}

func parse(text Text) (ast.Expr, error) {
	if text.Value == "" {
		return nil, nil
	}
	if len(text.Value) > maxExpression {
		return nil, text.Errorf("the expression is over %d characters long: shorten it", maxExpression)
	}
	source := strings.ReplaceAll(strings.ReplaceAll(text.Value, "\n", " "), "{n}", numberMark)
	owner, name, _ := strings.Cut(source, ".")
	if name != "" && token.IsIdentifier(owner) && token.IsIdentifier("_"+name) { // most are a name alone
		return &ast.SelectorExpr{X: ast.NewIdent(owner), Sel: ast.NewIdent("_" + name)}, nil
	}
	tree, err := parser.ParseExprFrom(token.NewFileSet(), "", markSignals(source), parser.SkipObjectResolution)
	if err != nil {
		return nil, text.Errorf("cannot read the expression %q: "+
			"write it like Message.signal * 1000, or Message.signal == 2 && pack.voltage > 50", text.Value)
	}
	return tree, nil
}

// markSignals puts a _ after each name and its dot, as Go's parser would take signals named "range" or "12V" amiss.
func markSignals(source string) []byte {
	marked := make([]byte, 0, len(source)+len(source)/8)
	var quoted, inName, inNumber bool
	for _, c := range []byte(source) {
		if marked = append(marked, c); c == '.' && inName && !quoted {
			marked = append(marked, '_')
			continue
		}
		digit := '0' <= c && c <= '9'
		letter := c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' || c >= utf8.RuneSelf
		inName, inNumber = inName && digit || letter && !inNumber, !inName && digit || letter && inNumber
		quoted = quoted != (c == '"')
	}
	return marked
}

// numbered compiles the tree of a text, with a brick's number in place of each {n}.
func (c *compiler) numbered(text Text, tree ast.Expr, n string) (*expression, error) {
	if tree == nil {
		return nil, nil
	}
	b := builder{compiler: c, n: n}
	var err error
	if b.term, err = b.number(tree); err != nil {
		return nil, text.Errorf("%w", err)
	}
	return &b.expression, nil
}

// builder compiles one expression.
type builder struct {
	*compiler
	expression
	n string
}

// number compiles a node that must not be a word.
func (b *builder) number(node ast.Expr) (term, error) {
	t, err := b.build(node)
	if err == nil && t.word != nil {
		err = fmt.Errorf("%s is a word: compare it with == or != to one in quotes", t.word.Spec().Name)
	}
	return t, err
}

func (b *builder) build(node ast.Expr) (term, error) {
	switch node := node.(type) {
	case *ast.ParenExpr:
		return b.build(node.X)
	case *ast.BasicLit:
		return literal(node)
	case *ast.SelectorExpr:
		return b.name(node)
	case *ast.UnaryExpr:
		return b.unary(node)
	case *ast.BinaryExpr:
		return b.binary(node)
	case *ast.CallExpr:
		return b.call(node)
	case *ast.Ident:
		return term{}, fmt.Errorf("%q alone names nothing: write a signal as Message.signal, and a word in quotes",
			node.Name)
	}
	return term{}, errors.New("an expression can hold only numbers, signals, readings, operators and functions")
}

func literal(node *ast.BasicLit) (term, error) {
	value, err := strconv.ParseFloat(node.Value, 64)
	if whole, wholeErr := strconv.ParseInt(node.Value, 0, 64); err != nil && wholeErr == nil {
		value, err = float64(whole), nil
	}
	if err != nil {
		return term{}, fmt.Errorf("%s is no number: a word in quotes belongs after == or !=", node.Value)
	}
	return term{eval: func(*Decoder) float64 { return value }, constant: true}, nil
}

// name compiles a reading or a signal.
func (b *builder) name(node *ast.SelectorExpr) (term, error) {
	owner, _ := node.X.(*ast.Ident)
	if owner == nil {
		return term{}, errors.New("write a signal as Message.signal")
	}
	name := strings.ReplaceAll(strings.TrimPrefix(node.Sel.Name, "_"), numberMark, b.n)
	if id, ok := vocab.ReadingNamed(owner.Name + "." + name); ok {
		t := term{eval: func(d *Decoder) float64 {
			d.fleeting()
			return d.set.Number(id)
		}}
		if id.Spec().Worded {
			t.word = &id
		}
		return t, nil
	}
	m, err := b.use(strings.ReplaceAll(owner.Name, numberMark, b.n))
	if err != nil {
		return term{}, err
	}
	i := slices.IndexFunc(m.Signals, func(s *dbc.Signal) bool { return s.Name == name })
	if i < 0 {
		var names []string
		for _, s := range m.Signals {
			names = append(names, s.Name)
		}
		return term{}, fmt.Errorf("%s has no signal %q: %s", m.Name, name, suggest(name, names))
	}
	s, slot := m.Signals[i], m.first+i
	b.slots = appendNew(b.slots, slot)
	read := func(d *Decoder) float64 { return d.value(slot) }
	return term{eval: read, step: math.Abs(s.Scale), signal: s, slot: slot}, nil
}

// use notes that the expression reads a message.
func (b *builder) use(name string) (*message, error) {
	m, err := b.message(Text{Value: name})
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	b.reads = appendNew(b.reads, m)
	return m, nil
}

// labelled returns the value that a signal's table gives that name.
func (t *term) labelled(label string) (float64, error) {
	var labels map[int64]string
	if t.signal != nil {
		labels = t.signal.Labels()
	}
	if len(labels) == 0 {
		return 0, fmt.Errorf("%q is no number, and there is no value table to look it up in: write the number", label)
	}
	lowest, found := int64(math.MaxInt64), false
	for raw, name := range labels {
		if name == label {
			lowest, found = min(lowest, raw), true
		}
	}
	if found {
		return float64(lowest)*t.signal.Scale + t.signal.Offset, nil
	}
	advice := suggest(label, slices.Sorted(maps.Values(labels)))
	return 0, fmt.Errorf("%s has no value %q: %s", t.signal.Name, label, advice)
}

func (b *builder) unary(node *ast.UnaryExpr) (term, error) {
	x, err := b.number(node.X)
	switch {
	case err != nil:
		return x, err
	case node.Op == token.SUB:
		return term{eval: func(d *Decoder) float64 { return 0 - x.eval(d) }, step: x.step, constant: x.constant}, nil
	case node.Op == token.NOT:
		return term{eval: func(d *Decoder) float64 { return 1 - min(math.Ceil(math.Abs(x.eval(d))), 1) }}, nil
	}
	return term{}, fmt.Errorf("there is no operator %s before a value: use ! or -", node.Op)
}
