package gsusb

import "math"

// limits is what a controller allows. A bit is one quantum, then the first segment, then the second.
type limits struct {
	clock                                     uint32 // Hz
	firstMin, firstMax, secondMin, secondMax  uint32 // quanta
	prescalerMin, prescalerMax, prescalerStep uint32
	jumpMax                                   uint32
}

func limitsOf(w []uint32) limits {
	return limits{
		clock: w[1], firstMin: w[2], firstMax: w[3], secondMin: w[4], secondMax: w[5],
		jumpMax: w[6], prescalerMin: w[7], prescalerMax: w[8], prescalerStep: w[9],
	}
}

const (
	samplePoint = 0.875 // of the bit, as CiA 301 recommends
	// rateTolerance lets a rate such as 83,333 bit/s be met, and is a tenth of what CAN bears.
	rateTolerance = 0.0005
	minQuanta     = 8 // ISO 11898-1
	maxQuanta     = 256
)

// timing gives the propagation segment, phases 1 and 2, the jump and the prescaler whose sample
// point is nearest to the usual one.
func (l limits) timing(rate uint32) (best [5]uint32, ok bool) {
	nearest := math.Inf(1)
	for quanta := uint32(maxQuanta); quanta >= minQuanta; quanta-- {
		exact := float64(l.clock) / float64(rate) / float64(quanta)
		prescaler := uint32(math.Round(exact))
		if prescaler < max(l.prescalerMin, 1) || prescaler > l.prescalerMax || prescaler%max(l.prescalerStep, 1) != 0 ||
			math.Abs(exact/float64(prescaler)-1) > rateTolerance {
			continue
		}
		for second := max(l.secondMin, 1); second <= min(l.secondMax, quanta/3); second++ {
			first := quanta - 1 - second
			off := math.Abs(float64(1+first)/float64(quanta) - samplePoint)
			if l.firstMin <= first && first <= l.firstMax && off < nearest {
				jump := max(min(second/2, l.jumpMax), 1)
				best, nearest, ok = [5]uint32{1, first - 1, second, jump, prescaler}, off, true
			}
		}
	}
	return best, ok
}
