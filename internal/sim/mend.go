package sim

import "slices"

// otherFaults are the settings that can hold a fault, though they stand for no part that a trial breaks.
var otherFaults = []string{"alert", "errors_per_s", "obeys_limits", "odd_brick_resistance_factor"}

func (k *key) mendable() bool { return k.part && !k.fixed || slices.Contains(otherFaults, k.name) }

// Mend does the technician's work on the running car: each part is sound from now on. What the controller has
// latched stays, so a block must still be cleared.
func (c *Car) Mend() {
	c.mu.Lock()
	defer c.mu.Unlock()
	sound := c.vehicle.Make.Sound()
	for i := range keys {
		if repair := (change{key: &keys[i]}); repair.key.mendable() {
			repair.undo(&c.vehicle.World.Settings, &sound)
		}
	}
	c.vehicle.Circuit.Power.Positive.Welded, c.vehicle.Circuit.Power.Negative.Welded = false, false
	c.timeline.dropFaults()
}

// dropFaults leaves only what is asked of the car.
func (t *timeline) dropFaults() {
	for i := range t.cues {
		c := &t.cues[i]
		c.changes = slices.DeleteFunc(slices.Clone(c.changes), func(ch change) bool { return ch.key.mendable() })
	}
}
