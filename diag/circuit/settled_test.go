package circuit

// The tests work each monitor forwards, to have voltages to solve.

// Settled returns the voltages that Solve takes.
func (b Bridge) Settled(pack float64, p Poles) (high, low float64) {
	divide := func(positive, negative float64) float64 { return pack * negative / (positive + negative) }
	return divide(Parallel(p.Positive, b.Reference), p.Negative), divide(p.Positive, Parallel(p.Negative, b.Reference))
}

// Settled returns the voltages that Solve takes.
func (m Pulse) Settled(pack float64, p Poles) (high, low float64) {
	sum := p.Positive + p.Negative
	at := func(source float64) float64 {
		return m.Sample * (sum*(source-pack/2) + p.Positive*pack) / (sum*m.internal() + p.Positive*p.Negative)
	}
	return at(m.Amplitude), at(-m.Amplitude)
}
