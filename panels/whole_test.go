package panels_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"hvdiag/can/dbc"
	"hvdiag/diag"
	"hvdiag/internal/sim"
	"hvdiag/panels"
)

var (
	themes = []panels.Theme{{}, {Light: true}, {NoColor: true}, {ASCII: true}}
	// foreign finds an escape code that is not a style, and colored one that sets a colour.
	foreign = regexp.MustCompile(`\x1b([^\[]|\[[0-9;]*[^0-9;m])`)
	colored = regexp.MustCompile(`\x1b\[([0-9]+;)*[349][0-9]`)
)

// flaw says what is wrong with a body, whatever it shows.
func flaw(text string, v panels.View) string {
	lines := strings.Split(text, "\n")
	if len(lines) != max(v.Height, 1) {
		return fmt.Sprintf("it has %d lines", len(lines))
	}
	for y, line := range lines {
		if width := ansi.StringWidth(line); width != v.Width && v.Height > 0 {
			return fmt.Sprintf("line %d is %d wide", y, width)
		}
	}
	plain := ansi.Strip(text)
	switch {
	case foreign.MatchString(text), strings.ContainsFunc(plain, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }):
		return "it has a control code"
	case v.Theme.NoColor && colored.MatchString(text):
		return "it has colour"
	case v.Theme.ASCII && strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }):
		return "it is not ASCII"
	}
	for _, word := range []string{"safe", "Safe", "SAFE", "NaN", "+Inf", "%!"} {
		if strings.Contains(plain, word) {
			return "it says " + word
		}
	}
	return ""
}

// emptiest returns the most rows in a run that have nothing but frames on them.
func emptiest(s screen) (most int) {
	run := 0
	for line := range strings.Lines(string(s)) {
		if run++; strings.Trim(line, " │\n") != "" {
			run = 0
		}
		most = max(most, run)
	}
	return most
}

// whole draws every tab at every size in every theme.
func whole(t *testing.T, s *diag.Snapshot) {
	t.Helper()
	for _, tab := range tabs {
		for _, z := range sizes {
			var texts []string
			for _, theme := range themes {
				v := z.of(tab)
				v.Theme, v.Actions = theme, []panels.Action{{Key: "r", Label: "routines"}}
				text := panels.Draw(s, v).Text
				if flaw := flaw(text, v); flaw != "" {
					t.Fatalf("%+v: %s:\n%s", v, flaw, ansi.Strip(text))
				}
				texts = append(texts, ansi.Strip(text))
			}
			if texts[0] != texts[1] {
				t.Errorf("tab %d at %v reads differently in light and dark", tab, z)
			}
			// A sign without a stand-in would come out as a question mark.
			if strings.Count(texts[3], "?") > strings.Count(texts[0], "?") {
				t.Errorf("tab %d at %v loses a sign in ASCII:\n%s\n%s", tab, z, texts[0], texts[3])
			}
		}
	}
}

func TestEveryScenario(t *testing.T) {
	for _, scenario := range slices.Concat(sim.Scenarios(), sim.Extras()) {
		t.Run(scenario.Name, func(t *testing.T) {
			s := simulated(t, scenario.Name)
			whole(t, s)
			for _, f := range s.Findings {
				findingShows(t, s, f)
			}
			for _, tab := range tabs {
				if screen := read(s, large.of(tab)); emptiest(screen) > 12 {
					t.Errorf("tab %d has a large empty area:\n%s", tab, screen)
				}
			}
			if s.Verdict == diag.Pass {
				for _, tab := range tabs {
					read(s, medium.of(tab)).lacks(t, "✗", "▲")
				}
			}
		})
	}
}

// findingShows checks that a finding is listed, and that the tab which Locate names has its mark.
func findingShows(t *testing.T, s *diag.Snapshot, f diag.Finding) {
	t.Helper()
	mark := map[diag.Severity]string{diag.Fault: "✗", diag.Warning: "▲", diag.Info: "•"}[f.Severity]
	to := panels.Locate(s, f.Code)
	for _, z := range sizes {
		v := z.of(panels.Findings)
		v.Row = slices.IndexFunc(s.Findings, func(other diag.Finding) bool { return other.Code == f.Code })
		read(s, v).shows(t, mark+" "+f.Code, strings.Join(strings.Fields(f.Summary)[:3], " "))
		v.Tab, v.Row = to.Tab, to.Row
		read(s, v).shows(t, mark)
	}
}

func TestEveryCapture(t *testing.T) {
	for _, name := range []string{"tesla/vehicle-bus.csv", "tesla/hv-bus-parked.csv", "tesla/controller-on-bench.csv", "bmw-i3/start-charging.csv",
		"bmw-i3/shut-down.csv", "kona/off-ready-off.csv", "../corpus/savvycan/GVRET_Log.csv"} {
		t.Run(name, func(t *testing.T) { whole(t, captured(t, name)) })
	}
	t.Run("no times", func(t *testing.T) { whole(t, captured(t, "tesla/scanmytesla-charging.txt", "tesla-3y")) })
}

func TestEveryOtherSource(t *testing.T) {
	whole(t, &diag.Snapshot{})
	whole(t, engine(t, nil, 0, "tesla-3y").Snapshot())
	whole(t, loneLeaf(t))
	whole(t, loneMonitor(t, 40))
}

// Any size is filled exactly, even one that is too small to be of use, and any cursor is taken.
func TestAnyView(t *testing.T) {
	snapshots := []*diag.Snapshot{{}, simulated(t, "isolation.low"), simulated(t, "hvil.lid_open"), simulated(t, "precharge.repeated"),
		simulated(t, "healthy-bench"), engine(t, car("healthy"), 1500*time.Millisecond).Snapshot(), loneLeaf(t), loneMonitor(t, 40)}
	rapid.Check(t, func(t *rapid.T) {
		s := snapshots[rapid.IntRange(0, len(snapshots)-1).Draw(t, "snapshot")]
		v := panels.View{Width: rapid.IntRange(0, 260).Draw(t, "width"), Height: rapid.IntRange(0, 80).Draw(t, "height"),
			Row: rapid.IntRange(-2, 30).Draw(t, "row"), Line: rapid.IntRange(-2, 30).Draw(t, "line"),
			Theme: rapid.SampledFrom(themes).Draw(t, "theme"), Search: rapid.StringN(0, 1, 4).Draw(t, "search")}
		for _, v.Tab = range tabs {
			if flaw := flaw(panels.Draw(s, v).Text, v); flaw != "" {
				t.Fatalf("%+v: %s", v, flaw)
			}
		}
	})
}

// Between the sizes that were designed for, nothing that matters is lost.
func TestSizesBetween(t *testing.T) {
	s := simulated(t, "hvil.lid_open")
	for width := small.width; width <= large.width; width += 13 {
		for height := small.height; height <= large.height; height += 3 {
			z := size{width, height}
			read(s, z.of(panels.HighVoltage)).shows(t, "positive open", "negative open", "blocked", "✗ lid open", "DC link", "PCS", "pyro ok", "FAULT", "Next")
			read(s, z.of(panels.Devices)).shows(t, "charge port", "CAC", "Bricks")
			read(s, z.of(panels.HVIL)).shows(t, "✗ OPEN", "connectors", "lid switch", "2.16 to 2.64 V", "1.08 to 1.32 V", "1 dropout", "car says", "Next")
			read(s, z.of(panels.Isolation)).shows(t, "chassis", "(500 Ω/V)", "Resistance")
			read(s, z.of(panels.Precharge)).shows(t, "✓ ok", "reached", "closing")
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const nasty = "\x1b[2J\x1b]0;x\a<b>电池👩‍🔧\u202e\r\n\xff"
	s := simulated(t, "hvil.lid_open")
	database := must(dbc.Parse("odd.dbc", []byte("BO_ 1 M: 8 X\n SG_ S : 0|8@1+ (1,0) [0|0] \"\" X\n")))
	m := database.Messages[0]
	m.Name, m.Signals[0].Name, m.Signals[0].Unit, m.Signals[0].Comment = nasty, nasty, nasty, nasty
	s.Messages[0].Layouts = []*dbc.Message{m}
	f := &s.Findings[0]
	f.Summary, f.NextSteps, f.Evidence[0].Label, f.Evidence[0].Expected = strings.Repeat(nasty, 9), []string{nasty}, nasty, nasty
	s.Findings[1].Code, s.Events[len(s.Events)-1].Text = "alert."+nasty, nasty
	for i := range s.Readings {
		if s.Readings[i].Word != "" {
			s.Readings[i].Word = nasty
		}
	}
	for _, tab := range tabs {
		for _, z := range sizes {
			for _, theme := range themes {
				v := z.of(tab)
				v.Theme, v.Actions = theme, []panels.Action{{Key: "r", Label: nasty}}
				if flaw := flaw(panels.Draw(s, v).Text, v); flaw != "" {
					t.Errorf("%+v: %s", v, flaw)
				}
			}
		}
	}
	read(s, large.of(panels.Bus)).shows(t, `\x1b[2J\x1b]0;x\a<b>电池`)
}

func BenchmarkDraw(b *testing.B) {
	s := simulated(b, "isolation.low", "running: false")
	for _, z := range sizes {
		for i, name := range []string{"HighVoltage", "Devices", "HVIL", "Isolation", "Precharge", "Findings", "Bus"} {
			b.Run(fmt.Sprintf("%dx%d/%s", z.width, z.height, name), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					panels.Draw(s, z.of(tabs[i]))
				}
			})
		}
	}
}

func BenchmarkSearchOfARealBus(b *testing.B) {
	s, v := captured(b, "tesla/vehicle-bus.csv"), medium.of(panels.Bus)
	v.Search = "volt"
	b.ReportAllocs()
	for b.Loop() {
		panels.Draw(s, v)
	}
}
