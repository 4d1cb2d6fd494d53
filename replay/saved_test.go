package replay_test

import (
	"bytes"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func encoded(e encoding.Encoding) func(string) string {
	return func(text string) string {
		text, _ = e.NewEncoder().String(text)
		return text
	}
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func gzipped(text string) string {
	var b strings.Builder
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	w.Close()
	return b.String()
}

func zstded(text string) string {
	w, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	return string(w.EncodeAll([]byte(text), nil))
}

var savings = map[string]func(string) string{
	"byte-order mark":     encoded(unicode.UTF8BOM),
	"UTF-16":              encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16 big-endian":   encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"UTF-16 with no mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
	"Windows-1252":        encoded(charmap.Windows1252),
	"CRLF":                replacing("\n", "\r\n"),
	"CR":                  replacing("\n", "\r"),
	"CRCRLF":              replacing("\n", "\r\r\n"),
	"blank rows":          replacing("\n", "\n\n \t\n"),
	"trailing blanks":     replacing("\n", "  \n"),
	"no-break spaces":     replacing(" ", "\u00A0"),
	"colour":              replacing("\n", "\x1B[0m\n"),
	"no last line end":    func(s string) string { return strings.TrimSuffix(s, "\n") },
	"padded with NUL":     func(s string) string { return s + strings.Repeat("\x00", 500) },
	"code fence":          func(s string) string { return "```text\n" + s + "```\n" },
	"title":               func(s string) string { return "Date of test: 5 March\nWorkshop, bay 2\n\n" + s },
	"upper case":          strings.ToUpper,
	"lower case":          strings.ToLower,
	"gzip":                gzipped,
	"zstd":                zstded,
	"gzip in parts":       func(s string) string { return gzipped(s[:20]) + gzipped(s[20:]) },
	"gzip in zstd":        func(s string) string { return zstded(gzipped(s)) },
}

func TestAsPeopleSaveThem(t *testing.T) {
	// Base64, the mark of FD, and that of an extended id.
	caseMatters := map[string]bool{"python-can.csv": true, "emulator.txt": true, "lawicel.txt": true}
	for name, format := range samples {
		want, _ := readText(t, sample(t, name))
		for saving, save := range savings {
			if caseMatters[name] && strings.HasSuffix(saving, " case") {
				continue
			}
			got, summary, err := tryAll(strings.NewReader(save(sample(t, name))))
			if err != nil || !slices.Equal(got, want) || summary.Format != format ||
				summary.Skipped > 0 && saving != "title" {
				t.Errorf("%s, %s: got %s, %+v, %v", name, saving, brief(got), summary, err)
			}
		}
	}
}

func TestHowReadsAreSplitChangesNothing(t *testing.T) {
	for name := range samples {
		for _, saving := range []string{"CRLF", "CR", "UTF-16", "gzip"} {
			content := []byte(savings[saving](sample(t, name) + "oops\n"))
			want, wantSummary := readAll(t, bytes.NewReader(content))
			got, summary := readAll(t, iotest.OneByteReader(bytes.NewReader(content)))
			if !slices.Equal(got, want) || !reflect.DeepEqual(summary, wantSummary) {
				t.Errorf("%s, %s: got %s, %+v, want %+v", name, saving, brief(got), summary, wantSummary)
			}
		}
	}
}

func TestSpreadsheets(t *testing.T) {
	const header = "Time Stamp;ID;Extended;Dir;Bus;LEN;D1;D2\n"
	const frames = "1.234567 0 132#0A05; 1.244567 0 20A#09"
	rows := func(first, second string) string {
		return header + first + ";132;FALSE;Rx;0;2;0A;5\n" + second + ";0000020A;FALSE;Rx;0;1;9;0\n"
	}
	plain := rows("1234567", "1244567")
	runCases(t, []logCase{
		{name: "semicolons and lost zeros", log: plain, frames: frames},
		{name: "tabs", log: strings.ReplaceAll(plain, ";", "\t"), frames: frames},
		{name: "quotes", log: `"` + replacing(";", `","`, "\n", "\"\n\"")(plain) + `"` + "\n", frames: frames},
		{name: "each row one cell", log: `"` + replacing(";", ",", "\n", "\"\n\"")(plain) + `"` + "\n", frames: frames},
		{name: "sep line and empty rows", log: "sep=;\n" + plain + ";;;;\n", frames: frames},
		{name: "German truth", log: strings.ReplaceAll(plain, "FALSE", "FALSCH"), frames: frames},
		{name: "exponents", log: rows("1,234567E+06", "1,244567E+06"), frames: frames},
		{name: "whole numbers with a point", log: replacing(";0;", ";0.0;")(rows("1234567.0", "1244567.0")),
			frames: frames},
		{name: "thousands", log: rows("1.234.567", "1.244.567"), frames: frames},
		{name: "thousands by no-break space", log: rows("1\u00A0234\u00A0567", "1\xA0244\xA0567"), frames: frames},
		{name: "columns reversed", frames: frames,
			log: "D2,D1,LEN,Bus,Extended,ID,Time Stamp\n05,0A,2,0,false,00000132,1234567\n" +
				",09,1,0,false,0000020A,1244567\n"},
		{name: "decimal comma", log: "time;id;data\n1,234567;132;0A 05\n1,244567;20A;09\n", frames: frames},
		{name: "rounded times", log: rows("1,70965E+15", "1,70965E+15"), frames: "- 0 132#0A05; - 0 20A#09",
			warning: "rounded"},
		{name: "id as an exponent", log: plain + "1254567;1,00E+05;FALSE;Rx;0;1;9;0\n", frames: frames,
			skipped: "line 4: a spreadsheet turned an id", warning: "into a number: 1"},
		{name: "ids spelled out", log: plain + "1254567;20;FALSE;Rx;0;1;9;0\n1264567;100000;FALSE;Rx;0;1;9;0\n",
			frames:  frames,
			skipped: "line 4: a spreadsheet turned an id", warning: "into a number: 2"},
		{name: "id that may be spelled out", log: plain + "1254567;300;FALSE;Rx;0;1;9;0\n",
			frames: frames + "; 1.254567 0 300#09", warning: "may have been 3E2"},
		{name: "ids that were spared", log: plain + "1254567;300;FALSE;Rx;0;0\n1264567;2E1;FALSE;Rx;0;0\n",
			frames: frames + "; 1.254567 0 300#; 1.264567 0 2E1#"},
		{name: "data without its zeros", log: "time,id,len,data\n0.1,20A,2,0A05\n0.2,20A,2,105\n0.3,20A,2,10\n",
			frames: "0.100000 0 20A#0A05; 0.200000 0 20A#0105; 0.300000 0 20A#0010"},
		{name: "data without its zeros or a length", log: "time,id,data\n0.1,20A,0A05\n0.2,20A,105\n0.3,20A,10\n",
			frames: "0.100000 0 20A#0A05", skipped: "turned the data into a number"},
		{name: "data as an exponent", log: "time,id,data\n0.1,20A,0A05\n0.2,20A,1.23457E+15\n",
			frames: "0.100000 0 20A#0A05", skipped: "turned the data into a number"},
	})
}
