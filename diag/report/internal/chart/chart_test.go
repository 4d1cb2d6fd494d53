package chart

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestTicksAreRound(t *testing.T) {
	for want, c := range map[string]struct {
		axis      Axis
		low, high float64
	}{
		"0 V,100 V,200 V,300 V,400 V":        {Axis{Unit: "V"}, -0.3, 371},
		"3.82 V,3.84 V,3.86 V,3.88 V,3.90 V": {Axis{Unit: "V", Span: 0.075}, 3.855, 3.861},
		"1 kΩ,10 kΩ,100 kΩ,1 MΩ,10 MΩ":       {Axis{Unit: "Ω", Log: true}, 0, 4.33e6},
		"1,2":                                {Axis{Tight: true, Whole: true}, 0.5, 2.5},
	} {
		c.axis.include(c.low)
		c.axis.include(c.high)
		c.axis.settle(5, 0, 100)
		var labels []string
		for _, tick := range c.axis.ticks() {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, ","); got != want {
			t.Errorf("%v to %v has the ticks %s, want %s", c.low, c.high, got, want)
		}
	}
}

func TestAGapBreaksTheLine(t *testing.T) {
	svg := Chart{Width: 300, Height: 200, Series: []Series{{Points: []Point{{0, 1}, {1, 2}, {2, math.NaN()}, {3, 1}}}}}.SVG()
	if !regexp.MustCompile(`class="line " d="M[^ML]+L[^ML]+M[^ML]+"`).MatchString(svg) {
		t.Error(svg)
	}
}

func TestEveryPointIsOnThePicture(t *testing.T) {
	dot := regexp.MustCompile(`cx="([^"]+)" cy="([^"]+)"`)
	random := rand.New(rand.NewPCG(1, 2))
	anySize := func() float64 { return float64(random.IntN(3)-1) * math.Pow(10, 20*random.Float64()-10) }
	for i := range 2000 {
		var points []Point
		middle, spread := anySize(), anySize()
		for range 1 + random.IntN(4) {
			points = append(points, Point{anySize(), middle + spread*random.Float64()})
		}
		svg := Chart{Width: 300, Height: 200, X: Axis{Tight: true}, Y: Axis{Log: i%2 == 0}, Series: []Series{{Dots: true, Points: points}}}.SVG()
		dots := dot.FindAllStringSubmatch(svg, -1)
		if len(dots) != len(points) || slices.ContainsFunc(dots, func(at []string) bool {
			x, _ := strconv.ParseFloat(at[1], 64)
			y, _ := strconv.ParseFloat(at[2], 64)
			return !(left <= x && x <= 300-right && top <= y && y <= 200-bottom)
		}) {
			t.Fatal(points, svg)
		}
	}
}
