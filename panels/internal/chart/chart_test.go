package chart

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"

	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/ink"
)

// plot draws one value a second, and returns the picture without the spaces that end its lines.
func plot(ascii bool, pen Pen, values ...float64) string {
	var curve []diag.Sample
	for i, v := range values {
		curve = append(curve, diag.Sample{At: time.Duration(i) * time.Second, Value: v})
	}
	c := canvas.New(24, 6, ink.Dark, ascii)
	New(c.Area(), Axes{Scale: Covering("V", 0, nil, curve), Span: diag.Span{To: 4 * time.Second}}).Curve(curve, pen)
	var b strings.Builder
	for line := range strings.Lines(ansi.Strip(c.String())) {
		b.WriteString("\n" + strings.TrimRight(line, " \n"))
	}
	return b.String()
}

func TestCurveBreaksWhereTheReadingDid(t *testing.T) {
	got := plot(true, Pen{Stepped: true}, 0, 400, math.NaN(), 200, 200)
	want := `
400 V +    *
      |    *
200 V +    *       *****
      |    *
  0 V +*****
      '+0:00.0-+0:02.0--`
	if got != want {
		t.Errorf("got%s\nwant%s", got, want)
	}
}

func TestBrailleRisesFromCornerToCorner(t *testing.T) {
	lines := strings.Split(plot(false, Pen{}, 0, 100, 200, 300, 400), "\n")
	const bottomLeft, topRight = 0x40, 0x08
	top, bottom := []rune(lines[1]), []rune(lines[5])
	if top[23]&topRight == 0 || bottom[7]&bottomLeft == 0 {
		t.Errorf("the curve misses a corner:%s", strings.Join(lines, "\n"))
	}
}

func TestOddValuesAreDrawnOrLeftOut(t *testing.T) {
	for _, values := range [][]float64{{5, 5}, {0, 0}, {-1e299, 1e299}, {math.Inf(1), 1, 2}, {1e-320, 2e-320}, {1e18, 1e18 + 128}} {
		if got := plot(true, Pen{}, values...); !strings.Contains(got, "*") || strings.Contains(got, "NaN") {
			t.Errorf("%v is drawn as%s", values, got)
		}
	}
}

func TestDecades(t *testing.T) {
	s := Covering("ohm", 0, []float64{0, 4.33e6}).Decades(1000)
	if s.Label(s.Low) != "1 kΩ" || s.Label(s.High) != "10 MΩ" || math.Abs(s.Share(1e5)-0.5) > 1e-9 || s.Share(0) != 0 {
		t.Errorf("the scale is %+v, with 100 kΩ at %v", s, s.Share(1e5))
	}
}

func TestClock(t *testing.T) {
	for at, want := range map[time.Duration]string{0: "0:00.0", 12480 * time.Millisecond: "0:12.4", 59999 * time.Millisecond: "0:59.9",
		754 * time.Second: "12:34.0", 3723 * time.Second: "1:02:03"} {
		if got := Clock(at); got != want {
			t.Errorf("Clock(%v) = %q, want %q", at, got, want)
		}
	}
}
