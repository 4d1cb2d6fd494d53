package vehicle

import (
	"fmt"
	"go/ast"
	"math"

	"hvdiag/diag/internal/reading"
)

// ofMessage are the functions that take a message's name.
var ofMessage = map[string]func(d *Decoder, m *message) float64{
	"seen": func(d *Decoder, m *message) float64 { return truth(d.arrivals[m.index].count > 0) },
	"count": func(d *Decoder, m *message) float64 {
		d.fleeting()
		return float64(d.arrivals[m.index].count)
	},
	// length is that of the frames on the message's id, or of the last reply. It is 0 before the first.
	"length": func(d *Decoder, m *message) float64 {
		if m.reply != nil {
			return float64(d.arrivals[m.index].length)
		}
		return float64(d.lines[m.channel.index].length)
	},
}

// ofSignal are the functions that look at a signal's past. They are unknown before its first sample.
var ofSignal = map[string]func(d *Decoder, s *slot) float64{
	"highest": func(_ *Decoder, s *slot) float64 { return s.highest },
	// age is the seconds since it came, and steady those since it changed: infinite if it never has.
	"age": func(d *Decoder, s *slot) float64 { return (d.set.Now - s.at).Seconds() },
	"steady": func(d *Decoder, s *slot) float64 {
		if !s.changed {
			return math.Inf(1)
		}
		return (d.set.Now - s.changedAt).Seconds()
	},
	// repeats and changes count the latest samples in a row that equalled, or differed from, the one before.
	"repeats": func(_ *Decoder, s *slot) float64 { return float64(s.repeats) },
	"changes": func(_ *Decoder, s *slot) float64 { return float64(s.changes) },
	// bricks is given the last brick's signal: until that has come, some may be missing.
	"bricks": func(d *Decoder, _ *slot) float64 { return d.sumOfBricks() },
}

// sumOfBricks is unknown unless every one is valid.
func (d *Decoder) sumOfBricks() float64 {
	sum := 0.0
	for i := range d.set.BrickCount {
		b := &d.set.Bricks[i]
		if b.State != reading.Valid || d.set.Now > b.Expires {
			return unknown
		}
		sum += b.Volts
	}
	if sum == 0 {
		return unknown
	}
	return math.Round(100*sum) / 100
}

func (b *builder) call(node *ast.CallExpr) (term, error) {
	var name string
	if ident, ok := node.Fun.(*ast.Ident); ok {
		name = ident.Name
	}
	switch {
	case ofMessage[name] != nil:
		return b.callOnMessage(name, node.Args)
	case ofSignal[name] != nil:
		return b.callOnSignal(name, node.Args)
	case name == "alert":
		return b.callAlert(node.Args)
	case name == "valid" && len(node.Args) == 1:
		x, err := b.build(node.Args[0])
		return term{eval: func(d *Decoder) float64 { return truth(known(x.eval(d))) }}, err
	}
	args := make([]evaluator, len(node.Args))
	var t term
	for i, arg := range node.Args {
		x, err := b.number(arg)
		if err != nil {
			return x, err
		}
		if args[i] = x.eval; name != "pick" || i > 0 {
			t.step = max(t.step, x.step)
		}
	}
	switch {
	case name == "abs" && len(args) == 1:
		t.eval = func(d *Decoder) float64 { return math.Abs(args[0](d)) }
	case name == "min" && len(args) == 2:
		t.eval = apply(math.Min, args[0], args[1])
	case name == "max" && len(args) == 2:
		t.eval = apply(math.Max, args[0], args[1])
	case name == "pick" && len(args) == 3:
		t.eval = func(d *Decoder) float64 {
			if isTrue(args[0](d)) {
				return args[1](d)
			}
			return args[2](d)
		}
	default:
		return t, fmt.Errorf("there is no function %s of %d values: "+
			"use abs(x), min(x, y), max(x, y), pick(if, then, else), "+
			"valid(x), alert(Name), seen, count or length of a message, or highest, age, steady, repeats, "+
			"changes or bricks of a signal", name, len(args))
	}
	return t, nil
}

func bareName(args []ast.Expr) string {
	if len(args) == 1 {
		if ident, ok := args[0].(*ast.Ident); ok {
			return ident.Name
		}
	}
	return ""
}

func (b *builder) callOnMessage(name string, args []ast.Expr) (term, error) {
	if bareName(args) == "" {
		return term{}, fmt.Errorf("%s takes a message's name: %[1]s(Message)", name)
	}
	m, err := b.use(bareName(args))
	function := ofMessage[name]
	return term{eval: func(d *Decoder) float64 { return function(d, m) }}, err
}

func (b *builder) callOnSignal(name string, args []ast.Expr) (term, error) {
	var x term
	if len(args) == 1 {
		var err error
		if x, err = b.build(args[0]); err != nil {
			return x, err
		}
	}
	if x.signal == nil {
		return x, fmt.Errorf("%s takes a signal: %[1]s(Message.signal)", name)
	}
	function, fleeting := ofSignal[name], name != "highest" // that changes only with the signal
	return term{eval: func(d *Decoder) float64 {
		if fleeting {
			d.fleeting()
		}
		if s := &d.slots[x.slot]; s.frame > 0 {
			return function(d, s)
		}
		return unknown
	}}, nil
}

// callAlert compiles alert(Name): whether the matrix alert whose name begins so is set, in the layout in use.
func (b *builder) callAlert(args []ast.Expr) (term, error) {
	alerts := b.alertsBeginning(bareName(args))
	if bareName(args) == "" || len(alerts) != 1 {
		return term{}, fmt.Errorf("alert takes the beginning of one alert's name, and %q begins %d",
			bareName(args), len(alerts))
	}
	var slots []int
	for slot := range b.signals {
		if s := &b.signals[slot]; s.alert == alerts[0] {
			slots = append(slots, slot)
			b.reads = appendNew(b.reads, s.message)
		}
	}
	b.slots = appendNew(b.slots, slots...)
	return term{eval: func(d *Decoder) float64 {
		for _, slot := range slots {
			if d.inUse[d.signals[slot].message.index] {
				return d.value(slot)
			}
		}
		return unknown
	}}, nil
}
