// Package calc applies the circuit formulas to readings from a meter, and words the results.
package calc

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"hvdiag/internal/prose"
	"hvdiag/internal/si"
)

// Calculation is one of calc's commands.
type Calculation struct {
	Name, Short, Example string
	Inputs               []Input
	Run                  func(Values) (*Result, error)
}

// All lists the calculations.
var All = []Calculation{precharge, bridge, pulse, touch, hvil, weld}

// Input is a flag. Unless Signed, it must be above 0.
type Input struct {
	Name, Unit, Help string
	Optional, Signed bool
	// Count is how many values it takes, between commas, if more than one.
	Count int
}

// Values holds the inputs that were given, by name.
type Values map[string][]float64

// one returns an input, or NaN if it was left out.
func (v Values) one(name string) float64 {
	if !v.has(name) {
		return math.NaN()
	}
	return v[name][0]
}

func (v Values) has(name string) bool { return len(v[name]) > 0 }

// Read parses what was typed for an input.
func (in Input) Read(text string) ([]float64, error) {
	parts := []string{text}
	if in.Count > 0 {
		if parts = strings.Split(text, ","); len(parts) != in.Count {
			return nil, fmt.Errorf("give %d values between commas, with decimal points", in.Count)
		}
	}
	values := make([]float64, len(parts))
	for i, part := range parts {
		var err error
		if in.Unit == "" {
			var whole int
			if whole, err = strconv.Atoi(part); err != nil {
				return nil, errors.New("give a whole number")
			}
			values[i] = float64(whole)
		} else if values[i], err = si.Parse(part, in.Unit); err != nil {
			return nil, err
		}
		if !in.Signed && values[i] <= 0 {
			return nil, errors.New("give a value above 0")
		}
	}
	return values, nil
}

// Result is a list of figures, and what they mean.
type Result struct {
	figures []figure
	notes   []string
}

// figure has its value as JSON. One with no label is for scripts alone, one with no key for people alone.
type figure struct{ key, json, label, text string }

func (r *Result) number(key, label string, value float64, unit string) {
	text := "null"
	if !math.IsNaN(value) && !math.IsInf(value, 0) {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 10, 64), 64)
		encoded, _ := json.Marshal(rounded)
		text = string(encoded)
	}
	r.figures = append(r.figures, figure{key, text, label, si.Format(value, unit)})
}

func (r *Result) word(key, label, value string) {
	r.figures = append(r.figures, figure{key, strconv.Quote(value), label, prose.Spaced(value)})
}

func (r *Result) line(label, text string) {
	r.figures = append(r.figures, figure{label: label, text: text})
}

func (r *Result) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// WriteJSON writes one object on one line.
func (r *Result) WriteJSON(w io.Writer) error {
	var members []string
	for _, f := range r.figures {
		if f.key != "" {
			members = append(members, strconv.Quote(f.key)+":"+f.json)
		}
	}
	_, err := fmt.Fprintf(w, "{%s}\n", strings.Join(members, ","))
	return err
}

// WriteText writes a table, and the notes under it.
func (r *Result) WriteText(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, f := range r.figures {
		if f.label != "" {
			fmt.Fprintf(table, "%s\t%s\n", f.label, f.text)
		}
	}
	for i, note := range r.notes {
		if i == 0 {
			fmt.Fprintln(table)
		}
		fmt.Fprintln(table, note)
	}
	return table.Flush()
}
