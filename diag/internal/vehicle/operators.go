package vehicle

import (
	"fmt"
	"go/ast"
	"go/token"
	"math"
	"slices"
	"strings"

	"hvdiag/internal/vocab"
)

// operators work on two known values.
var operators = map[token.Token]func(x, y float64) float64{
	token.ADD: func(x, y float64) float64 { return x + y },
	token.SUB: func(x, y float64) float64 { return x - y },
	token.MUL: func(x, y float64) float64 { return x * y },
	token.QUO: func(x, y float64) float64 { return x / y },
	token.AND: func(x, y float64) float64 { return float64(int64(x) & int64(y)) },
	token.EQL: func(x, y float64) float64 { return truth(x == y) },
	token.NEQ: func(x, y float64) float64 { return truth(x != y) },
	token.LSS: func(x, y float64) float64 { return truth(x < y) },
	token.LEQ: func(x, y float64) float64 { return truth(x <= y) },
	token.GTR: func(x, y float64) float64 { return truth(x > y) },
	token.GEQ: func(x, y float64) float64 { return truth(x >= y) },
}

func (b *builder) binary(node *ast.BinaryExpr) (term, error) {
	compares := node.Op == token.EQL || node.Op == token.NEQ
	if word, ok := node.Y.(*ast.BasicLit); ok && word.Kind == token.STRING && compares {
		return b.compareWord(node.X, word.Value[1:len(word.Value)-1], node.Op == token.EQL)
	}
	x, err := b.number(node.X)
	if err != nil {
		return x, err
	}
	y, err := b.number(node.Y)
	if err != nil {
		return y, err
	}
	if node.Op == token.LAND || node.Op == token.LOR {
		return term{eval: logic(x.eval, y.eval, node.Op == token.LOR)}, nil
	}
	operator := operators[node.Op]
	if operator == nil {
		return term{}, fmt.Errorf("there is no operator %s: use + - * / & == != < <= > >= && or ||", node.Op)
	}
	t := term{eval: apply(operator, x.eval, y.eval), step: max(x.step, y.step), constant: x.constant && y.constant}
	switch scaling := node.Op == token.MUL || node.Op == token.QUO; {
	case scaling && y.constant:
		t.step = math.Abs(operator(x.step, y.eval(nil)))
	case node.Op == token.MUL && x.constant:
		t.step = math.Abs(x.eval(nil) * y.step)
	case scaling:
		t.step = 0
	}
	return t, nil
}

// apply and logic are kept out of line, as the compiler inlines nothing into a closure whose maker it has inlined.
//
//go:noinline
func apply(operator func(x, y float64) float64, x, y evaluator) evaluator {
	return func(d *Decoder) float64 {
		if x, y := x(d), y(d); known(x) && known(y) {
			return operator(x, y)
		}
		return unknown
	}
}

// logic is || if the value that settles it is true, else &&. One side can settle it while the other is unknown.
//
//go:noinline
func logic(x, y evaluator, settles bool) evaluator {
	return func(d *Decoder) float64 {
		horizon := d.horizon
		first := x(d)
		if known(first) && isTrue(first) == settles {
			return truth(settles)
		}
		// If the second side settles it, the first may change as it likes.
		horizon, d.horizon = d.horizon, horizon
		second := y(d)
		if known(second) && isTrue(second) == settles {
			return truth(settles)
		}
		if d.horizon = min(d.horizon, horizon); known(first) && known(second) {
			return truth(!settles)
		}
		return unknown
	}
}

// compareWord compares a reading with one of its words, or a signal with a name from its value table.
func (b *builder) compareWord(node ast.Expr, word string, equal bool) (term, error) {
	x, err := b.build(node)
	if err != nil {
		return x, err
	}
	if x.word == nil {
		value, err := x.labelled(word)
		return term{eval: func(d *Decoder) float64 {
			if v := x.eval(d); known(v) {
				return truth((v == value) == equal)
			}
			return unknown
		}}, err
	}
	id := *x.word
	if words := id.Spec().Words; words != nil && !slices.Contains(words, vocab.Word(word)) {
		return x, fmt.Errorf("%s is never %q: use one of %s", id, word, strings.Join(vocab.Strings(words), ", "))
	}
	return term{eval: func(d *Decoder) float64 {
		if d.fleeting(); !d.set.Valid(id) {
			return unknown
		}
		return truth((d.set.Word(id) == vocab.Word(word)) == equal)
	}}, nil
}
