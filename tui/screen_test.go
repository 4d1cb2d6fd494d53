package tui

import (
	"errors"
	"fmt"
	"image/color"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"hvdiag/diag/report"
	"hvdiag/internal/canvas"
	"hvdiag/panels"
)

var (
	styleCode  = regexp.MustCompile(`\x1b\[[0-9;]*m`)
	colourCode = regexp.MustCompile(`\x1b\[([0-9]+;)*(3|4|9|10)[0-8][;m]`)
	sizes      = []tea.WindowSizeMsg{{Width: 80, Height: 24}, {Width: 120, Height: 40}, {Width: 200, Height: 60}}
)

// whole checks that the screen fills the window exactly, keeps to its theme and holds nothing but text and styles.
func (r *rig) whole() {
	r.Helper()
	content := r.View().Content
	bare := styleCode.ReplaceAllString(content, "")
	lines := strings.Split(bare, "\n")
	if len(lines) != r.height {
		r.Fatalf("%d lines in a window of %d:\n%s", len(lines), r.height, bare)
	}
	for y, line := range lines {
		if ansi.StringWidth(line) != r.width {
			r.Fatalf("line %d is %d wide in a window of %d:\n%s", y, ansi.StringWidth(line), r.width, bare)
		}
		if strings.ContainsFunc(line, func(c rune) bool { return !unicode.IsGraphic(c) || r.pen.ASCII && c > unicode.MaxASCII }) {
			r.Fatalf("line %d has a character that it must not: %q", y, line)
		}
	}
	if colourCode.MatchString(content) == r.pen.NoColor {
		r.Fatalf("colour does not follow the theme %+v: %q", r.pen.Theme, content)
	}
	if strings.Contains(strings.ToLower(bare), "safe") {
		r.Fatalf("the screen passes a judgement that only a meter can:\n%s", bare)
	}
}

// everyLook runs a check at each size in each theme.
func (r *rig) everyLook(check func()) {
	for _, theme := range []panels.Theme{{Light: true}, {NoColor: true}, {ASCII: true}, {}} {
		r.pen.Theme = canvas.Theme(theme)
		for _, size := range sizes {
			r.send(size)
			check()
		}
	}
}

func TestEveryTabIsWhole(t *testing.T) {
	log := playing(t, record(t, "precharge.stalled"), report.Source{Name: "stalled.log"})
	log.keys("end")
	live := driving(t, "contactor.blocked")
	live.pass(14 * time.Second)
	for _, r := range []*rig{log, live, driving(t, "healthy")} {
		r.everyLook(func() {
			for i, tab := range tabs {
				r.keys(fmt.Sprint(i + 1))
				r.whole()
				r.want(tab.narrow, "8 Bus", "? help", "q quit")
				if r.session.live != nil {
					r.want("SIMULATOR")
				}
			}
		})
	}
}

func TestEveryDialogIsWhole(t *testing.T) {
	r := driving(t, "contactor.blocked")
	r.pass(14 * time.Second)
	for keys, wanted := range map[string]string{
		"?": "quit, stopping a routine", "i": "Frames", "s": "battery.imbalance", "2 r": "reset-soc",
		"7 g down enter": "no pyro fault", "7 G enter": "Type replace-inverter and press Enter",
	} {
		r.keys(keys)
		r.everyLook(func() { r.whole(); r.want(wanted, "esc", "q quit") })
		r.keys("esc")
	}
	r.keys("e feim enter")
	r.await("Waiting for")
	r.everyLook(func() { r.whole(); r.want("esc stop") })
	r.await("PROVED")
	r.everyLook(func() { r.whole(); r.want("before", "after") })
}

func TestHostileTextStaysText(t *testing.T) {
	const hostile = "\x1b]0;owned\a\x1b[2J\u202e電池\xff\n<b>"
	log := record(t, "healthy")
	log.end = errors.New(hostile)
	r := playing(t, log, report.Source{Name: hostile + strings.Repeat("é電", 200), Format: hostile, Notes: []string{hostile}})
	r.everyLook(func() {
		r.whole()
		r.want(`\x1b]0;owned\a`)
		r.keys("i")
		r.whole()
		r.keys("i")
	})
}

func TestASmallWindowGetsAMessage(t *testing.T) {
	r := driving(t, "healthy")
	for _, size := range []tea.WindowSizeMsg{{Width: 1, Height: 1}, {Width: 79, Height: 24}, {Width: 80, Height: 23}} {
		r.send(size)
		r.keys("o open-contactors enter")
		r.send(tea.MouseClickMsg{Button: tea.MouseLeft})
	}
	r.want("too small (80x23)", "80x24")
	if r.keys("q"); !r.ended || r.dialogs.current != nil {
		t.Error("only q may work in a small window")
	}
}

func TestTheTerminalChoosesTheTheme(t *testing.T) {
	t.Setenv("NO_COLOR", "anything")
	t.Setenv("COLORFGBG", "0;15")
	if got := themeFor(true); got != (panels.Theme{Light: true, NoColor: true, ASCII: true}) {
		t.Errorf("%+v", got)
	}
	r := driving(t, "healthy")
	dark := r.View().Content
	if r.send(tea.BackgroundColorMsg{Color: color.White}); r.View().Content == dark {
		t.Error("a white background changed nothing")
	}
	if r.keys("t"); r.View().Content != dark {
		t.Error("t did not go back to dark")
	}
	r.send(tea.ColorProfileMsg{Profile: colorprofile.ASCII})
	r.want("[1 High Voltage")
}

func TestTheMouse(t *testing.T) {
	r := playing(t, record(t, "hvil.lid_open"), report.Source{Name: "lid.log"})
	r.click("replay")
	r.want("paused")
	r.click("✗")
	r.want("FAULT")
	r.click("3 HVIL")
	r.click("bell is off")
	r.want("bell is on")
	r.click("7 Routines")
	r.send(tea.MouseWheelMsg{Y: 5, Button: tea.MouseWheelDown})
	r.want("▸ clear-blocked-contactors")
	r.click("weld-test")
	r.want("▸ weld-test")
	if r.click("q quit"); !r.ended {
		t.Error("still running")
	}
}

func TestSearchTakesEveryLetter(t *testing.T) {
	r := playing(t, record(t, "healthy"), report.Source{})
	r.keys("end / q1x backspace")
	if r.want("Search: q1▁"); r.ended || r.tabs.panel() != panels.Bus {
		t.Error("a letter of the search acted as a key")
	}
	all := func() int { return len(r.session.shown.Messages) }
	if r.keys("esc / 20A enter"); r.tabs.body.Rows == 0 || r.tabs.body.Rows >= all() {
		t.Errorf("%d of %d messages match", r.tabs.body.Rows, all())
	}
	if r.keys("esc"); r.tabs.body.Rows != all() {
		t.Error("esc did not clear the search")
	}
}

func TestEscFollowedAtOnceByAKeyIsBoth(t *testing.T) {
	r := driving(t, "healthy")
	r.keys("s")
	if r.send(tea.KeyPressMsg{Code: '3', Mod: tea.ModAlt}); r.dialogs.current != nil || r.tabs.panel() != panels.HVIL {
		t.Errorf("on tab %d with %v", r.tabs.current, r.dialogs.current)
	}
}

func TestNoKeysOrClicksBreakTheScreenOrTransmit(t *testing.T) {
	t.Chdir(t.TempDir())
	keys := strings.Fields("1 2 3 4 5 6 7 8 tab up down left right home end enter esc esc space backspace g G J K / ? i b t n N r o f e s , . < > [ ] + -")
	for _, r := range []*rig{playing(t, record(t, "flapping"), report.Source{}), driving(t, "flapping")} {
		random := rand.New(rand.NewPCG(1, 2))
		for range 600 {
			switch random.IntN(12) {
			case 0:
				r.send(tea.WindowSizeMsg{Width: 80 + random.IntN(50), Height: 24 + random.IntN(20)})
			case 1:
				r.pass(100 * time.Millisecond)
			case 2, 3: // anywhere but on the last row, which has the key to quit
				r.send(tea.MouseClickMsg{X: random.IntN(r.width), Y: random.IntN(r.height - 1), Button: tea.MouseLeft})
			default:
				r.keys(keys[random.IntN(len(keys))])
			}
			r.whole()
		}
		if r.car != nil {
			for _, request := range r.car.requests() {
				if reads := request[1] == 0x22 || request[0] == 0x30; !reads { // identify needs no confirmation
					t.Fatalf("sent % X without a confirmation", request)
				}
			}
		}
	}
}

func TestTheManualHasEveryKey(t *testing.T) {
	page, err := os.ReadFile(filepath.Join("..", "docs", "keys.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range []*rig{playing(t, record(t, "healthy"), report.Source{}), driving(t, "healthy")} {
		for _, g := range r.table() {
			for _, b := range g.bindings {
				for key := range strings.FieldsSeq(b.label) {
					if !strings.Contains(string(page), "`"+key+"`") {
						t.Errorf("docs/keys.md lacks %s (%s)", key, b.help)
					}
				}
			}
		}
	}
}

// BenchmarkRedraw is one tick at 120x40: a snapshot and the whole screen.
func BenchmarkRedraw(b *testing.B) {
	r := driving(b, "contactor.blocked")
	r.pass(2 * time.Minute)
	for i, tab := range tabs {
		b.Run(tab.narrow, func(b *testing.B) {
			b.ReportAllocs()
			for r.tabs.current = i; b.Loop(); {
				r.send(tickMsg(r.wall))
			}
		})
	}
}
