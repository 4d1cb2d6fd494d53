package fit

import (
	"math"
	"testing"
)

func TestPlane(t *testing.T) {
	var rows, alike []Row
	for i := range 12 {
		x := [3]float64{1, float64(i), float64(i % 3)}
		rows = append(rows, Row{x, 2 - 0.5*x[1] + 7*x[2]})
		alike = append(alike, Row{[3]float64{1, x[1], 2 * x[1]}, x[1]})
	}
	k, scatter, ok := Plane(rows, 0.1)
	for i, want := range []float64{2, -0.5, 7} {
		if !ok || math.Abs(k[i].Value-want) > 1e-9 || scatter > 1e-9 || !(k[i].Error > 0 && k[i].Error < 0.1) {
			t.Errorf("coefficient %d is %+v, want %v", i, k[i], want)
		}
	}
	for _, bad := range [][]Row{nil, rows[:3], alike} {
		if _, _, ok := Plane(bad, 0.1); ok {
			t.Errorf("%d rows that decide nothing were fitted", len(bad))
		}
	}
}
