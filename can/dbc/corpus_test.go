package dbc

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/internal/testkit/reference"
)

// vector is a frame with the values that cantools finds in it.
type vector struct {
	Frame, Message string
	Raw, Phys      map[string]json.Number
}

func TestCorpusAgreesWithCantools(t *testing.T) {
	table, err := os.ReadFile(reference.Path(t, "corpus/DBC_LOAD.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	vectors := 0
	for _, row := range strings.Split(strings.Trim(string(table), "\r\n"), "\n")[1:] {
		cells := strings.Split(strings.TrimRight(row, "\r"), "\t")
		t.Run(cells[0], func(t *testing.T) {
			path := reference.Path(t, "corpus/"+cells[0])
			d, err := Load(path)
			if err != nil {
				t.Fatal(err)
			}
			if cells[2] == "" { // cantools refuses the file
				if len(d.Messages) < 10 {
					t.Errorf("%d messages, want the ten or more that are sound", len(d.Messages))
				}
				return
			}
			signals := 0
			for _, m := range d.Messages {
				signals += len(m.Signals)
			}
			if strconv.Itoa(len(d.Messages)) != cells[2] || strconv.Itoa(signals) != cells[3] {
				t.Errorf("%d messages and %d signals, want %s and %s", len(d.Messages), signals, cells[2], cells[3])
			}
			for _, w := range d.Warnings {
				t.Errorf("warning: %s", w)
			}
			if cells[4] != "0" {
				vectors += checkVectors(t, d, path+".vectors.jsonl")
			}
		})
	}
	if vectors != 2026 {
		t.Errorf("checked %d vectors, want 2026", vectors)
	}
}

func checkVectors(t *testing.T, d *Database, path string) (count int) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(text) {
		var v vector
		if err := json.Unmarshal(line, &v); err != nil {
			t.Fatal(err)
		}
		checkVector(t, d, v)
		count++
	}
	return count
}

func checkVector(t *testing.T, d *Database, v vector) {
	f, err := can.Parse(strings.Replace(v.Frame, "#", "##0", 1)) // some are longer than 8 bytes
	if err != nil {
		t.Fatal(err)
	}
	m := d.Find(f.ID, f.Is(can.Extended))
	if m == nil || m.Name != v.Message {
		t.Fatalf("%s: found %+v, want %s", v.Frame, m, v.Message)
	}
	values := m.Decode(nil, f.Payload())
	// cantools loses the pages of a multiplexer that has a long name, as in 0x201 of Model3CAN.dbc.
	values = slices.DeleteFunc(values, func(value Value) bool {
		multiplexer, _, paged := m.Signals[value.Index].Page()
		return paged && len(multiplexer.Name) > 32 && len(v.Raw) == 1
	})
	if len(values) != len(v.Raw) {
		t.Errorf("%s: %d signals, want %d", v.Frame, len(values), len(v.Raw))
	}
	for _, value := range values {
		s := m.Signals[value.Index]
		raw := strconv.FormatUint(value.Raw, 10)
		if s.Signed {
			raw = strconv.FormatInt(s.bits.signed(value.Raw), 10)
		}
		if !s.Float && raw != v.Raw[s.Name].String() {
			t.Errorf("%s: raw %s is %s, want %s", v.Frame, s.Name, raw, v.Raw[s.Name])
		}
		want, _ := v.Phys[s.Name].Float64()
		text := string(s.Append(nil, value.Raw))
		printed, _ := strconv.ParseFloat(text, 64)
		alone, ok := s.Decode(f.Payload())
		// cantools rounds twice, so it may be off in the last digit of the larger term.
		slack := 1e-15 * (math.Abs(want) + math.Abs(s.Offset))
		if !ok || alone != value.Physical || math.Abs(alone-want) > slack || math.Abs(printed-want) > slack {
			t.Errorf("%s: %s is %v, alone %v, printed %s; want %v", v.Frame, s.Name, value.Physical, alone, text, want)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	text, err := os.ReadFile(reference.Path(b, "corpus/model3dbc/Model3CAN.dbc"))
	if err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Parse("", text); err != nil {
			b.Fatal(err)
		}
	}
}
