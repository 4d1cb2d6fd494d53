package circuit

import "math"

// Divided returns the voltage across the bottom resistor of a divider.
func Divided(volts, top, bottom float64) float64 { return volts * bottom / (top + bottom) }

// dividerTolerance is how near, as a share of the expected voltage, a reading must be to it or to 0. It is our own.
const dividerTolerance = 0.2

// DividerTest judges two contactors by the four measurements of a weld-sense divider that gives
// the expected voltage when it is live. Each is ok, welded, stuck_open or inconclusive.
//
//	measurement  contactor 1  contactor 2  healthy   otherwise
//	1            open         open         0         1 is welded
//	2            closed       open         expected  1 is stuck open
//	3            closed       open         expected  2 is welded
//	4            closed       closed       0         2 is stuck open
func DividerTest(expected float64, readings [4]float64) (first, second string) {
	near := func(i int, volts float64) bool { return math.Abs(readings[i]-volts) < dividerTolerance*expected }
	live := func(i int) bool { return near(i, expected) }
	dead := func(i int) bool { return near(i, 0) }
	judge := func(welded, stuck, ok bool) string {
		switch {
		case welded && stuck:
			return "inconclusive"
		case welded:
			return "welded"
		case stuck:
			return "stuck_open"
		case ok:
			return "ok"
		}
		return "inconclusive"
	}
	first, second = judge(live(0), dead(1), dead(0) && live(1)), judge(dead(2), live(3), live(2) && dead(3))
	if !live(1) && dead(2) {
		second = "inconclusive" // with contactor 1 not shown closed, 0 V says nothing of contactor 2
	}
	return first, second
}
