package dbc

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
)

const sound = `VERSION ""
NS_ :
	CM_
	VAL_
BU_: Pack
BO_ 256 First: 2 Pack
 SG_ T : 0|8@1+ (1,-40) [-40|215] "°C" Vector__XXX
 SG_ State : 8|8@1- (1,0) [0|0] "" Vector__XXX
BO_ 257 Second: 1 Vector__XXX
 SG_ V : 0|8@1+ (1,0) [0|0] "" Pack
CM_ BO_ 256 "Two
BO_ lines, \"quoted\"; // and all";
CM_ SG_ 256 T "C:\logs\";
BA_DEF_DEF_ "GenMsgCycleTime" 1000;
BA_ "GenMsgCycleTime" BO_ 256 12.5;
VAL_ 256 State -1 "None" 254 "Busy"
  1 "On" ;
VAL_ 257 V 7 "Seven" ;
`

const first, second = "T=25°C State=1(On)", "V=7(Seven)"

func TestAnnotations(t *testing.T) {
	d := mustParse(t, sound)
	a, b := named(d, "First"), named(d, "Second")
	got := fmt.Sprintf("%q", []any{a.Sender, a.Period, a.Comment, a.Signal("T").Comment, b.Sender, b.Period,
		d.Warnings})
	want := fmt.Sprintf("%q", []any{"Pack", 12500 * time.Microsecond, "Two\nBO_ lines, \"quoted\"; // and all",
		`C:\logs\`, "", time.Second, []string{}})
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	state := a.Signal("State")
	if state.Label(0xFF) != "None" || state.Label(0xFE) != "Busy" || state.Label(2) != "" || len(state.Labels()) != 3 {
		t.Errorf("labels: %v", state.Labels())
	}
	if named(d, "Third") != nil || a.Signal("V") != nil {
		t.Error("found what is not there")
	}
}

func TestWaysOfSaving(t *testing.T) {
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, bom).NewEncoder().String(sound)
		return text
	}
	for name, text := range map[string]string{
		"UTF-16 LE":         utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE":         utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 LE, no BOM": utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16 BE, no BOM": utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"mixed encodings":   sound + "CM_ \"\xB5\";",
		"CRLF":              strings.ReplaceAll(sound, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(sound, "\n", "\r"),
		"tabs":              strings.ReplaceAll(sound, " ", "\t"),
		"no-break spaces":   strings.ReplaceAll(sound, " ", "\u00A0"),
		"blank lines":       strings.ReplaceAll(sound, "\n", "\n\n"),
		"trailing blanks":   strings.ReplaceAll(sound, "\n", " \n"),
		"no semicolons": strings.NewReplacer(" ;\n", "\n", "0;\n", "0\n", "5;\n", "5\n", "all\";\n",
			"all\"\n").Replace(sound),
		"one line":           strings.ReplaceAll(sound, " ;\nVAL_", " ; VAL_"),
		"lines run together": strings.ReplaceAll(sound, "\n SG_", " SG_"),
		"remarks":            strings.ReplaceAll(sound, "Pack\n", "Pack // it's \"ours\n"),
		"DOS end of file":    sound + "\x1A",
	} {
		d := mustParse(t, text)
		if a, b := show(t, d, "100#4101"), show(t, d, "101#07"); a != first || b != second || len(d.Warnings) > 0 {
			t.Errorf("%s: %q, %q, warnings %q", name, a, b, d.Warnings)
		}
	}
}

func TestOddButReadable(t *testing.T) {
	for _, c := range []struct{ text, frame, want string }{
		{"BO_ 419361024 NoFlag: 1 N\n SG_ V : 0|8@1+ (1,0)\nVAL_ 2566844672 V 1 \"One\";", "18FEF100#01", "V=1(One)"},
		{"BO_ 2147483649 Flag: 1 N\n SG_ V : 0|8@1+ (1,0)\nVAL_ 1 V 1 \"One\";", "00000001#01", "V=1(One)"},
		{"BO_ 0x10 12V-Bus :01\nSG_ 1st.Zelle[°]: 00|08@1+ ( +.5 , " +
			"-01 ) [-1.79769313486232E+308|1.79769313486232E+308] \"V\"", "010#04", "1st.Zelle[°]=1V"},
		{"BO_ 1 M: 1 N\n SG_ " + strings.Repeat("x", 200) + " : 0|8@1+ (1,0)", "001#01",
			strings.Repeat("x", 200) + "=1"},
		{"BO_ 1 M: 2 N\n SG_ P m : 0|8@1+ (1,0)\n SG_ V m0 : 8|8@1+ (1,0)\n SG_ V m1 : 8|8@1+ (2,0)", "001#0103",
			"P=1 V=6"},
		{"BO_ 1 M: 1 N\n SG_ V : 0|8@1+ (1,0) [0|1] \"\" A B;", "001#FF", "V=255"},
		{"VAL_TABLE_ T 0x1 \"One\" 2.0 \"Two\";\nBO_ 1 M: 1 N\n SG_ V : 0|8@1+ (1,0)\nVAL_ 1 V T;", "001#02",
			"V=2(Two)"},
		{"BO_ 1 M: 8 N\n SG_ V : 0|64@1+ (1,0)\nVAL_ 1 V 18446744073709551614 \"A\" 18446744073709551615 \"B\";",
			"001#FEFFFFFFFFFFFFFF", "V=18446744073709551614(A)"},
		{"BO_ 1 M: 4 N\n SG_ V : 0|32@1- (1,0)\nSIG_VALTYPE_ 1 V 1\nVAL_ 1 V 1 \"One\"", "001#0000803F", "V=1(One)"},
		{"BO_ 1 M: 2 N\n SG_ P M : 0|8@1+ (1,0)\n SG_ V m0 : 8|8@1+ (1,0)\nSG_MUL_VAL_ 1 V P 1 - 3,\n 2-4;",
			"001#0207", "P=2 V=7"},
		{"BO_ 1 M: 12 N\n SG_ V : 88|8@1+ (1,0)\nVAL_ 9 Gone 0 \"x\";\nVAL_ Env 0 \"x\";",
			"001##000000000000000000000002A", "V=42"},
	} {
		d := mustParse(t, c.text)
		if got := show(t, d, c.frame); got != c.want || len(d.Warnings) > 0 {
			t.Errorf("%s\ngot %q and warnings %q, want %q", c.text, got, d.Warnings, c.want)
		}
	}
}

func TestBadLineCostsOnlyItself(t *testing.T) {
	lines := strings.SplitAfter(sound, "\n")
	for _, bad := range []string{
		"what is this?",
		`"`,
		"\x00\x01\xFF\x1B[2J",
		" SG_ X : 0|8@2+ (1,0) [0|0] \"\" N",
		" SG_ X : 0|0@1+ (1,0) [0|0] \"\" N",
		" SG_ X : 0|65@1+ (1,0) [0|0] \"\" N",
		" SG_ X : 99999999999|8@1+ (1,0) [0|0] \"\" N",
		" SG_ X : 0|8@1+ (0,1,0) [0|0] \"\" N",
		" SG_ X : 0|8@1+ (1,0) [0|0] \"V N",
		" SG_ X q : 0|8@1+ (1,0) [0|0] \"\" N",
		" SG_ X m1 : 0|8@1+ (1,0) [0|0] \"\" N",
		`CM_ SG_ 256 T "never closed;`,
		`VAL_ 256 T 0 "a" 1;`,
		`VAL_ 256 T 0 "a 1 "b";`,
		`BA_ "GenMsgCycleTime" BO_ 256 soon;`,
		"SIG_VALTYPE_ 256 T : 1;",
		"SG_MUL_VAL_ 256;",
	} {
		for _, at := range []int{7, 8, 10, 15, 17, 18} {
			d := mustParse(t, strings.Join(lines[:at], "")+bad+"\n"+strings.Join(lines[at:], ""))
			if a, b := show(t, d, "100#4101"), show(t, d, "101#07"); a != first || b != second {
				t.Errorf("%q on line %d: decodes %q and %q", bad, at+1, a, b)
			}
			if len(d.Warnings) != 1 || !strings.HasPrefix(d.Warnings[0], fmt.Sprintf("test.dbc:%d: ", at+1)) ||
				strings.Contains(d.Warnings[0], "\x1B") {
				t.Errorf("%q on line %d: warnings %q", bad, at+1, d.Warnings)
			}
		}
	}
}

func TestSignalsOfABadMessageJoinNoOther(t *testing.T) {
	for _, bad := range []string{
		"BO_", "BO_ 257", "BO_ x Second: 1 N", "BO_ 257 Second: x N", "BO_ 4294967295 Second: 1 N",
		"BO_257 Second: 1 N", "B0_ 257 Second: 1 N", "bo_ 257 Second: 1 N", "// BO_ 257 Second: 1 N",
	} {
		d := mustParse(t, strings.Replace(sound, "BO_ 257 Second: 1 Vector__XXX", bad, 1))
		if got := show(t, d, "100#4101"); got != first || len(d.Messages) != 1 || len(d.Warnings) != 1 {
			t.Errorf("%q: decodes %q, with %d messages and warnings %q", bad, got, len(d.Messages), d.Warnings)
		}
	}
}

func TestDoubtIsWarnedOf(t *testing.T) {
	const paged = "BO_ 1 M: 2 N\n SG_ P M : 0|4@1+ (1,0)\n SG_ Q m0M : 4|4@1+ (1,0)\n SG_ V m0 : 8|8@1+ (1,0)\n"
	for _, c := range []struct{ text, want, warning string }{
		{"BO_ 1 A: 1 N\n SG_ X : 0|8@1+ (1,0)\nBO_ 1 B: 1 N\n SG_ Y : 0|8@1+ (1,0)", "Y=0",
			`3: message "B" has the same id as "A"`},
		{"BO_ 1 A: 2 N\n SG_ X : 0|8@1+ (1,0)\n SG_ X : 8|8@1+ (1,0)", "X=0 X_2=7", `3: the message already has`},
		{paged + "SG_MUL_VAL_ 1 V Q 5-4;", "P=0 Q=0", "5: line skipped"},
		{paged + "SG_MUL_VAL_ 1 V Nobody 0-0;", "P=0 Q=0", "5: line skipped"},
		{paged + "SG_MUL_VAL_ 1 V Q 0-0;\nSG_MUL_VAL_ 1 Q V 0-9;", "P=0", `3: signal "Q" skipped`},
		{paged + " SG_ R M : 0|1@1+ (1,0)", "P=0 R=0", `4: signal "V" skipped`},
		{paged + strings.Repeat("junk\n", maxWarnings+5), "P=0 Q=0 V=7", "and 5 more warnings"},
	} {
		d := mustParse(t, c.text)
		if got := show(t, d, "001#0007"); got != c.want ||
			!strings.Contains(strings.Join(d.Warnings, "\n"), c.warning) {
			t.Errorf("%s\ngot %q and warnings %q, want %q and %q", c.text, got, d.Warnings, c.want, c.warning)
		}
	}
}

func TestRefusals(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{"empty": "", "log": "(0.1) can0 132#1027\n", "large": sound,
		"many": strings.Repeat("BO_ 1 M: 1 N\n", maxDefinitions+1)} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Truncate(filepath.Join(folder, "large"), maxSize+1); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"empty": "not a DBC file", "log": "not a DBC file",
		"large": "limit of 32 MiB", "many": "limit of 131072", "absent": "cannot read", ".": "cannot read"} {
		if _, err := Load(filepath.Join(folder, name)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", name, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sound), []byte{0x41, 1})
	paths, _ := filepath.Glob("testdata/*.dbc")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text, []byte{1, 3, 42, 0, 0, 0, 0, 0})
	}
	f.Fuzz(func(t *testing.T, text, data []byte) {
		d, err := Parse("fuzz.dbc", text)
		if err != nil {
			return
		}
		for _, m := range d.Messages {
			present := map[int]int{}
			for _, v := range m.Decode(nil, data) {
				s := m.Signals[v.Index]
				present[v.Index]++
				s.Label(v.Raw)
				s.Append(nil, v.Raw)
				s.Encode(make([]byte, len(data)), v.Physical)
			}
			for i, s := range m.Signals {
				if _, ok := s.Decode(data); present[i] > 1 || ok != (present[i] == 1) {
					t.Fatalf("%s is in its message %d times, and alone %v", s.Name, present[i], ok)
				}
			}
		}
	})
}

func named(d *Database, name string) *Message {
	for _, m := range d.Messages {
		if m.Name == name {
			return m
		}
	}
	return nil
}
