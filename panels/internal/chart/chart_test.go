package chart

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
)

// plot draws one value a second, and returns the picture without the spaces that end its lines.
func plot(ascii bool, pen Pen, values ...float64) string {
	var curve []diag.Sample
	for i, v := range values {
		curve = append(curve, diag.Sample{At: time.Duration(i) * time.Second, Value: v})
	}
	c := canvas.New(24, 6, canvas.Theme{ASCII: ascii})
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
300 V +    *
200 V +    *       *****
100 V +    *
  0 V +*****
      '+0:00 --+0:02 ---`
	if got != want {
		t.Errorf("got%s\nwant%s", got, want)
	}
}

func TestBraille(t *testing.T) {
	got := plot(false, Pen{}, 0, 100, 200, 300, 400)
	want := `
400 V ┤               ⢀⡠
300 V ┤           ⢀⡠⠔⠊⠁
200 V ┤       ⣀⠤⠔⠊⠁
100 V ┤   ⣀⠤⠒⠉
  0 V ┤⠤⠒⠉
      ╰┴0:00 ──┴0:02 ───`
	if got != want {
		t.Errorf("got%s\nwant%s", got, want)
	}
}

func TestOddValuesAreDrawnOrLeftOut(t *testing.T) {
	for _, values := range [][]float64{{5, 5}, {0, 0}, {-1e299, 1e299}, {math.Inf(1), 1, 2}, {1e-320, 2e-320}, {1e18, 1e18 + 128}} {
		if got := plot(true, Pen{}, values...); !strings.Contains(got, "*") || strings.Contains(got, "NaN") {
			t.Errorf("%v is drawn as%s", values, got)
		}
	}
}

func TestLogarithmic(t *testing.T) {
	s := Covering("ohm", 0, []float64{0, 1e7}).Logarithmic(1000)
	if s.Label(s.Low) != "1 kΩ" || s.Label(s.High) != "10 MΩ" || math.Abs(s.Share(1e5)-0.5) > 1e-9 || s.Share(0) != 0 {
		t.Errorf("the scale is %+v, with 100 kΩ at %v", s, s.Share(1e5))
	}
}

func TestLabelsAreEvenlySpacedAndTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low, rows := rapid.Float64Range(-1000, 1000).Draw(t, "low"), rapid.IntRange(3, 50).Draw(t, "rows")
		data := Scale{Low: low, High: low + rapid.Float64Range(0.001, 1000).Draw(t, "height")}
		s, ticks := data.onRows(rows)
		c := Chart{scale: s, Field: canvas.New(1, rows, canvas.Theme{}).Area()}
		slack := (s.High - s.Low) / float64(rows) / 4 // one dot
		if len(ticks) < 2 || data.Low < s.Low-slack || data.High > s.High+slack {
			t.Fatalf("%+v became %+v, with labels at %v", data, s, ticks)
		}
		for i := range ticks[1:] {
			if got, want := c.Row(ticks[i])-c.Row(ticks[i+1]), c.Row(ticks[0])-c.Row(ticks[1]); got != want || got < 1 {
				t.Fatalf("the labels %v are %d and %d rows apart", ticks, want, got)
			}
		}
	})
}

func TestClock(t *testing.T) {
	for at, want := range map[time.Duration]string{0: "0:00.0", 12480 * time.Millisecond: "0:12.4", 59999 * time.Millisecond: "0:59.9",
		754 * time.Second: "12:34.0", 3723 * time.Second: "1:02:03"} {
		if got := Clock(at); got != want {
			t.Errorf("Clock(%v) = %q, want %q", at, got, want)
		}
	}
}
