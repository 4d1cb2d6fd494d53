package dbc

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	cango "go.einride.tech/can"
	"go.einride.tech/can/pkg/descriptor"

	"hvdiag/can"
)

// show decodes a frame as "name=value[unit](label) ...".
func show(t testing.TB, d *Database, frame string) string {
	t.Helper()
	f, err := can.Parse(frame)
	if err != nil {
		t.Fatal(err)
	}
	m := d.Find(f.ID, f.Is(can.Extended))
	if m == nil {
		return "unknown"
	}
	var parts []string
	for _, v := range m.Decode(nil, f.Payload()) {
		s := m.Signals[v.Index]
		part := s.Name + "=" + string(s.Append(nil, v.Raw)) + s.Unit
		if label := s.Label(v.Raw); label != "" {
			part += "(" + label + ")"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func mustParse(t testing.TB, text string) *Database {
	t.Helper()
	d, err := Parse("test.dbc", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// signalOf parses a signal from its layout, such as "0|8@1+ (1,0)".
func signalOf(t testing.TB, layout string) *Signal {
	t.Helper()
	d := mustParse(t, "BO_ 1 M: 64 N\n SG_ S : "+layout+` [0|1] "" N`)
	if len(d.Warnings) > 0 {
		t.Fatal(layout, d.Warnings)
	}
	return d.Messages[0].Signals[0]
}

func TestCases(t *testing.T) {
	for _, c := range []struct{ file, frame, want string }{
		{"08-cp1252", "100#41", "T=25°C"},
		{"08-utf8", "100#41", "T=25°C"},
		{"08-utf8-bom", "100#41", "T=25°C"},
		{"09-extmux", "101#01032A", "Page=1 Sub=3 V=42"},
		{"09-extmux", "101#01092A", "Page=1 Sub=9 V=42"},
		{"09-extmux", "101#01052A", "Page=1 Sub=5"},
		{"09-extmux", "101#02032A", "Page=2"},
		{"09-extmux", "102#07", "V=7"},
		{"10-unknown-mux", "103#0E052A", "Page=14 Count=5"},
		{"11-float", "104#0000C84342C80000", "LE=400V BE=201V"},
		{"12-motorola", "105#FE10FF9C", "U=360V I=-10A"},
		{"13-orphans", "00000106#2A", "V=42"},
		{"13-orphans", "106#2A", "unknown"},
		{"13-orphans", "00000000#2A00", "unknown"},
		{"14-short", "107#A08C05", "U=360V"},
		{"14-short", "107#", ""},
	} {
		d, err := Load("testdata/" + c.file + ".dbc")
		if err != nil {
			t.Fatal(err)
		}
		if got := show(t, d, c.frame); got != c.want || len(d.Warnings) > 0 {
			t.Errorf("%s, %s: got %q and warnings %q, want %q", c.file, c.frame, got, d.Warnings, c.want)
		}
	}
}

func TestValuesPrintCleanly(t *testing.T) {
	for _, c := range []struct {
		layout string
		raw    uint64
		want   string
	}{
		{"0|16@1+ (0.1,0)", 3704, "370.4"},
		{"0|16@1+ (0.1,-0.3)", 3, "0"},
		{"0|16@1+ (-0.1,0)", 0, "0"},
		{"0|16@1+ (0.005,-163.84)", 32769, "0.005"},
		{"0|16@1- (0.001,0)", 0xFFFF, "-0.001"},
		{"0|16@1+ (1E-005,0)", 100, "0.001"},
		{"0|16@1+ (250,0)", 4, "1000"},
		{"0|16@1+ (1e-30,0)", 1, "1e-30"},
		{"0|64@1+ (1,0)", math.MaxUint64, "18446744073709551615"},
		{"0|64@1- (1,0)", 1<<63 + 1, "-9223372036854775807"},
		{"0|64@1+ (10,-1)", math.MaxUint64, "184467440737095516149"},
		{"0|64@1- (2,1)", 1 << 63, "-18446744073709551615"},
	} {
		s := signalOf(t, c.layout)
		if got := string(s.Append(nil, c.raw)); got != c.want {
			t.Errorf("%s of %d prints as %s, want %s", c.layout, c.raw, got, c.want)
		}
		if s.Length < 64 && fmt.Sprint(s.physical(c.raw)) != c.want {
			t.Errorf("%s of %d is %v, want %s", c.layout, c.raw, s.physical(c.raw), c.want)
		}
	}
}

func TestPhysicalIsTheNearestFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		scale := fmt.Sprintf("%de-%d", random.IntN(2000)-1000, random.IntN(6))
		offset := fmt.Sprintf("%de-%d", random.IntN(2e6)-1e6, random.IntN(6))
		s, raw := signalOf(t, fmt.Sprintf("0|24@1+ (%s,%s)", scale, offset)), random.Int64N(1<<24)
		exact, _ := new(big.Rat).SetString(scale)
		addend, _ := new(big.Rat).SetString(offset)
		exact.Mul(exact, big.NewRat(raw, 1)).Add(exact, addend)
		want, _ := exact.Float64()
		printed, _ := new(big.Rat).SetString(string(s.Append(nil, uint64(raw))))
		if got := s.physical(uint64(raw)); got != want || printed.Cmp(exact) != 0 {
			t.Fatalf("%d × %s + %s is %v, printed %v; want %v", raw, scale, offset, got, printed, want)
		}
	}
}

func TestBitsAgreeWithCanGo(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 5000 {
		length := 1 + random.IntN(64)
		start, order, sign := random.IntN(65-length), random.IntN(2), random.IntN(2)
		if order == 0 {
			start ^= 7
		}
		layout := fmt.Sprintf("%d|%d@%d%c (1,0)", start, length, order, "+-"[sign])
		ours := signalOf(t, layout)
		theirs := descriptor.Signal{Start: uint8(start), Length: uint8(length), IsBigEndian: order == 0}
		var data cango.Data
		data.UnpackLittleEndian(random.Uint64())

		want := fmt.Sprint(theirs.UnmarshalUnsigned(data))
		if ours.Signed {
			want = fmt.Sprint(theirs.UnmarshalSigned(data))
		}
		if got := string(ours.Append(nil, ours.bits.read(data[:]))); got != want {
			t.Fatalf("%s of %X is %s, and can-go says %s", layout, data, got, want)
		}

		raw, written := random.Uint64()&ours.bits.mask, data
		ours.bits.write(written[:], raw)
		if theirs.MarshalUnsigned(&data, raw); written != data {
			t.Fatalf("%s writes %d as %X, and can-go as %X", layout, raw, written, data)
		}
	}
}

func TestSignalAcrossNineBytes(t *testing.T) {
	data := append(make([]byte, 55), 0x1F, 0x32, 0x54, 0x76, 0x98, 0xBA, 0xDC, 0xFE, 0xE0)
	for layout, want := range map[string]uint64{"444|64@1+ (1,0)": 0x0FEDCBA987654321,
		"443|64@0+ (1,0)": 0xF32547698BADCFEE} {
		s := signalOf(t, layout)
		if got := s.bits.read(data); got != want {
			t.Errorf("%s is %X, want %X", layout, got, want)
		}
		if _, ok := s.Decode(data[:63]); ok {
			t.Errorf("%s was decoded without its last byte", layout)
		}
	}
}

func TestEncode(t *testing.T) {
	for _, c := range []struct {
		layout   string
		physical float64
		want     string // "" if it must be refused
	}{
		{"4|8@1+ (0.5,-40)", 25.2, "2FF8"},
		{"4|8@1+ (0.5,-40)", 87.7, "FFFF"},
		{"4|8@1+ (0.5,-40)", 87.8, ""},
		{"4|8@1+ (0.5,-40)", -40.3, ""},
		{"3|12@0- (0.1,0)", -204.8, "F800"},
		{"3|12@0- (0.1,0)", 204.8, ""},
		{"0|8@1+ (1,0)", math.NaN(), ""},
		{"0|8@1+ (0,0)", 1, ""},
		{"9|8@1+ (1,0)", 1, ""},
	} {
		data := []byte{0xFF, 0xFF}
		ok := signalOf(t, c.layout).Encode(data, c.physical)
		if got := fmt.Sprintf("%X", data); ok != (c.want != "") || ok && got != c.want || !ok && got != "FFFF" {
			t.Errorf("%s of %v: %v and %s, want %q", c.layout, c.physical, ok, got, c.want)
		}
	}

	d, _ := Load("testdata/11-float.dbc")
	m, data := named(d, "F"), make([]byte, 8)
	if !m.Signal("LE").Encode(data, 400) || !m.Signal("BE").Encode(data, 201) || m.Signal("LE").Encode(data, 1e39) ||
		!bytes.Equal(data, []byte{0, 0, 0xC8, 0x43, 0x42, 0xC8, 0, 0}) {
		t.Errorf("floats encode as %X", data)
	}
}

func TestPages(t *testing.T) {
	d, _ := Load("testdata/09-extmux.dbc")
	m := named(d, "A")
	if multiplexer, value, ok := m.Signal("V").Page(); !ok || multiplexer != m.Signal("Sub") || value != 2 {
		t.Errorf("V is on page %d of %v", value, multiplexer)
	}
	if _, _, ok := m.Signal("Page").Page(); ok {
		t.Error("the top multiplexer is on a page")
	}
	for data, want := range map[string]bool{"\x01\x04*": true, "\x01\x05*": false, "\x00\x04*": false,
		"\x01\x04": false} {
		if _, ok := m.Signal("V").Decode([]byte(data)); ok != want {
			t.Errorf("V is present in %X: %v", data, ok)
		}
	}
}

// pagedMessage has 216 signals in 36 pages.
func pagedMessage(t testing.TB) *Message {
	var text strings.Builder
	text.WriteString("BO_ 1 M: 8 N\n SG_ Page M : 0|8@1+ (1,0)\n")
	for i := range 216 {
		fmt.Fprintf(&text, " SG_ S%d m%d : %d|9@1- (0.1,0)\n", i, i/6, 8+i%6*9)
	}
	return mustParse(t, text.String()).Messages[0]
}

func TestDecodeAllocatesNothing(t *testing.T) {
	m, values, data := pagedMessage(t), make([]Value, 0, 7), []byte{35, 1, 2, 3, 4, 5, 6, 7}
	if n := testing.AllocsPerRun(10, func() { values = m.Decode(values[:0], data) }); n != 0 || len(values) != 7 {
		t.Errorf("%v allocations for %d values", n, len(values))
	}
}

func BenchmarkDecode(b *testing.B) {
	m, values, data := pagedMessage(b), make([]Value, 0, 7), []byte{35, 1, 2, 3, 4, 5, 6, 7}
	for b.Loop() {
		values = m.Decode(values[:0], data)
	}
}
