package fit

import "math"

// Row is one observation of Y = k₀·X₀ + k₁·X₁ + k₂·X₂.
type Row struct {
	X [3]float64
	Y float64
}

// Plane fits the three coefficients by least squares, and gives the scatter of Y about the fit.
// Their errors rest on that scatter, or on noise if that is more. It is not ok if the rows are
// too few, or too alike, to tell them apart.
func Plane(rows []Row, noise float64) (k [3]Estimate, scatter float64, ok bool) {
	var normal [3][3]float64
	var moment [3]float64
	for _, r := range rows {
		for i, x := range r.X {
			moment[i] += x * r.Y
			for j := range r.X {
				normal[i][j] += x * r.X[j]
			}
		}
	}
	inverse, ok := invert(&normal)
	if !ok || len(rows) <= len(k) {
		return k, 0, false
	}
	for i := range k {
		k[i].Value = dot(inverse[i], moment)
	}
	for _, r := range rows {
		miss := r.Y - dot(r.X, [3]float64{k[0].Value, k[1].Value, k[2].Value})
		scatter += miss * miss
	}
	scatter = math.Sqrt(scatter / float64(len(rows)-len(k)))
	for i := range k {
		k[i].Error = max(scatter, noise) * math.Sqrt(inverse[i][i])
	}
	return k, scatter, true
}

func dot(a, b [3]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// invert takes a symmetric matrix.
func invert(m *[3][3]float64) (inverse [3][3]float64, ok bool) {
	for i := range m {
		for j := range m {
			a, b, c, d := (i+1)%3, (i+2)%3, (j+1)%3, (j+2)%3
			inverse[i][j] = m[a][c]*m[b][d] - m[a][d]*m[b][c]
		}
	}
	determinant := dot(m[0], inverse[0])
	for i := range m {
		for j := range m {
			inverse[i][j] /= determinant
		}
	}
	return inverse, determinant > 1e-9*m[0][0]*m[1][1]*m[2][2]
}
