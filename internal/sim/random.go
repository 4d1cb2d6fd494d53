package sim

import (
	"math/rand/v2"
	"time"
)

// random is the seeded source of noise, tolerances and phases.
type random struct{ rand.PCG }

// uniform is from 0 up to 1.
func (r *random) uniform() float64 { return float64(r.Uint64()>>11) / (1 << 53) }

// within is from -limit to limit.
func (r *random) within(limit float64) float64 { return limit * (2*r.uniform() - 1) }

// before is a time from 0 up to limit.
func (r *random) before(limit time.Duration) time.Duration {
	return time.Duration(r.uniform() * float64(limit))
}

func (r *random) bytes(n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(r.Uint64())
	}
	return b
}

// bell is near enough normal, with a deviation of 1: the sum of four uniform draws.
func (r *random) bell() float64 {
	const mean, deviation = 2 * 0xFFFF, 37837.2 // of four 16-bit numbers: 2^16 / √3
	x := r.Uint64()
	return (float64(x&0xFFFF+x>>16&0xFFFF+x>>32&0xFFFF+x>>48) - mean) / deviation
}

// gainTolerance is how far a sensor's scale can be out. A real Model 3's pack and link voltages
// differ by 0.14 % with the contactors closed.
const gainTolerance = 0.0015

// sensor measures a quantity with its own error of scale, and with noise of that deviation.
func (v *vehicle) sensor(deviation float64, truth func() float64) func() float64 {
	gain := v.random.within(gainTolerance)
	return func() float64 {
		x := truth()
		return x + v.Noise*(x*gain+deviation*v.random.bell())
	}
}

// at reads a number that is kept in the vehicle.
func at(x *float64) func() float64 { return func() float64 { return *x } }

func constant(x float64) func() float64 { return func() float64 { return x } }
