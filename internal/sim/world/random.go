package world

import (
	"math/rand/v2"
	"time"
)

// Random is the seeded source of noise, tolerances and phases.
type Random struct{ rand.PCG }

// Uniform is from 0 up to 1.
func (r *Random) Uniform() float64 { return float64(r.Uint64()>>11) / (1 << 53) }

// Within is from -limit to limit.
func (r *Random) Within(limit float64) float64 { return limit * (2*r.Uniform() - 1) }

// Before is a time from 0 up to limit.
func (r *Random) Before(limit time.Duration) time.Duration {
	return time.Duration(r.Uniform() * float64(limit))
}

// Bytes returns n of them.
func (r *Random) Bytes(n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(r.Uint64())
	}
	return b
}

// Bell is near enough normal, with a deviation of 1: the sum of four uniform draws.
func (r *Random) Bell() float64 {
	const mean, deviation = 2 * 0xFFFF, 37837.2 // of four 16-bit numbers: 2^16 / √3
	x := r.Uint64()
	return (float64(x&0xFFFF+x>>16&0xFFFF+x>>32&0xFFFF+x>>48) - mean) / deviation
}

// Luck names a part of the car that draws from a source of its own, so that it leaves the noise of the rest as it is.
type Luck uint64

// The parts.
const (
	BrickLuck Luck = iota + 1
	DriverLuck
)

// OwnRandom returns that part's source.
func (w *World) OwnRandom(of Luck) Random {
	const stir = 0x9E3779B97F4A7C15
	return Random{*rand.NewPCG(uint64(w.Seed), uint64(of)*stir)}
}
