package replay_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/replay"
)

// samples names, for each file in testdata/formats, its format. NAME.expected has its frames.
var samples = map[string]string{
	"candump.log":     "candump",
	"screen.txt":      "candump-screen",
	"emulator.txt":    "battery-emulator",
	"savvycan.csv":    "gvret-csv",
	"python-can.csv":  "python-can-csv",
	"vector.asc":      "asc",
	"peak-1.1.trc":    "trc",
	"peak-3.0.trc":    "trc",
	"busmaster.log":   "busmaster",
	"ovms.crtd":       "crtd",
	"canhacker.trc":   "canhacker",
	"table.csv":       "table",
	"columns.txt":     "table",
	"vehicle-spy.csv": "table",
	"memorator.txt":   "table",
	"cl2000.txt":      "table",
	"canalyst.csv":    "table",
	"canking.txt":     "table",
	"cabana.csv":      "table",
	"gvret.txt":       "table",
	"pp2can.log":      "table",
	"microchip.log":   "table",
	"elm327.txt":      "elm327",
	"lawicel.txt":     "lawicel",
	"raw.txt":         "scanmytesla",
}

func sample(t testing.TB, name string) string {
	return string(readFile(t, filepath.Join("testdata", "formats", name)))
}

func readText(t testing.TB, text string) ([]can.Frame, replay.Summary) {
	t.Helper()
	return readAll(t, strings.NewReader(text))
}

// brief writes frames as "seconds bus frame", with any marks, for comparing.
func brief(frames []can.Frame) string {
	var lines []string
	for _, f := range frames {
		line := fmt.Sprintf("%.6f %d %v", f.Time.Seconds(), f.Bus, f)
		if f.Is(can.Untimed) {
			line = fmt.Sprintf("- %d %v", f.Bus, f)
		}
		if f.Is(can.Sent) {
			line += " sent"
		}
		if f.Lost > 0 {
			line += fmt.Sprint(" lost ", f.Lost)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

// logCase is a log and what reading it must give.
type logCase struct {
	name, log string
	frames    string // as brief writes them
	skipped   string // part of the first skipped line's message, or "" for none skipped
	warning   string // part of a warning, or "" for no warnings
}

func runCases(t *testing.T, cases []logCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			frames, summary := readText(t, c.log)
			if got := brief(frames); got != c.frames {
				t.Errorf("frames:\n got %s\nwant %s", got, c.frames)
			}
			if !mentions(summary.FirstSkipped, c.skipped) {
				t.Errorf("skipped %q, want %q", summary.FirstSkipped, c.skipped)
			}
			if got := strings.Join(summary.Warnings, "; "); !mentions(got, c.warning) {
				t.Errorf("warnings %q, want %q", got, c.warning)
			}
		})
	}
}

func mentions(text, part string) bool {
	return strings.Contains(text, part) && (text == "") == (part == "")
}

func TestEachTextFormat(t *testing.T) {
	for name, format := range samples {
		t.Run(name, func(t *testing.T) {
			frames, summary := readText(t, sample(t, name))
			want := strings.ReplaceAll(strings.TrimSpace(sample(t, name+".expected")), "\n", "; ")
			if got := brief(frames); got != want {
				t.Errorf("frames:\n got %s\nwant %s", got, want)
			}
			if summary.Format != format || summary.Skipped != 0 {
				t.Errorf("got %+v, want %s and nothing skipped", summary, format)
			}
		})
	}
}

func TestABadLineCostsOnlyItself(t *testing.T) {
	for name := range samples {
		t.Run(name, func(t *testing.T) {
			want, _ := readText(t, sample(t, name))
			lines := strings.SplitAfter(sample(t, name), "\n")
			at := len(lines) - 2
			got, summary := readText(t, strings.Join(slices.Insert(lines, at, "oops \x07\n", "\xFF\x01\n"), ""))
			if !slices.Equal(got, want) || summary.Skipped != 2 ||
				!strings.HasPrefix(summary.FirstSkipped, fmt.Sprintf("line %d: ", at+1)) ||
				!strings.HasSuffix(summary.FirstSkipped, `"oops \a"`) {
				t.Errorf("got %s, %+v", brief(got), summary)
			}
		})
	}
}

// However a file is cut, it gives no frame that the whole file does not, unless it says so.
func TestACutFileIsNeverMisread(t *testing.T) {
	for name := range samples {
		t.Run(name, func(t *testing.T) {
			whole := sample(t, name)
			want, _ := readText(t, whole)
			most := 0
			for n := range whole {
				got, summary, err := tryAll(strings.NewReader(whole[:n]))
				if err != nil {
					continue
				}
				most = max(most, len(got))
				warned := strings.Contains(strings.Join(summary.Warnings, ""), "was cut there")
				if warned || name == "raw.txt" { // where nothing shows a cut in a message's first frame
					got = got[:len(got)-1]
				}
				for i, f := range got {
					if f.ID != want[i].ID || string(f.Payload()) != string(want[i].Payload()) ||
						f.Time != want[i].Time {
						t.Fatalf("cut after %q: frame %d is %s, %+v", whole[max(n-40, 0):n], i+1, brief(got[i:]),
							summary)
					}
				}
			}
			if most != len(want) {
				t.Errorf("without its last line end the file gives %d frames of %d", most, len(want))
			}
		})
	}
}
