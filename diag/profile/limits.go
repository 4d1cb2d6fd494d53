package profile

import (
	"fmt"
	"iter"
	"math"
	"reflect"
	"strings"

	"hvdiag/diag/circuit"
)

// Limits are the thresholds of the rules. A profile's `limits` and the user's settings change
// them by the names in the tags. A name ends in its unit; a ratio is of pack voltage unless
// its comment says otherwise. The tag `lax` says which way of moving a limit would let a
// routine's guard pass more easily.
type Limits struct {
	HVILCurrent       float64 `yaml:"hvil_current_a"`                    // the loop's source; Tesla
	HVILNode          float64 `yaml:"hvil_node_ohm"`                     // Tesla
	HVILTolerance     float64 `yaml:"hvil_tolerance_ratio" lax:"higher"` // of the expected voltage; Tesla
	HVILOpen          float64 `yaml:"hvil_open_v" lax:"higher"`          // ours: an open source rises to about 9 V
	DischargedVoltage float64 `yaml:"discharged_v"`                      // the link after an HVIL fault; Tesla
	DischargeTime     float64 `yaml:"discharge_s"`                       // to get there; Tesla

	IsolationLow      float64 `yaml:"isolation_low_ohm_per_v" lax:"lower"` // ISO 6469-3
	IsolationDegraded float64 `yaml:"isolation_degraded_ohm_per_v"`        // ours
	PoleRatio         float64 `yaml:"pole_ratio"`                          // a pole this near chassis leaks; ours
	TouchEnergy       float64 `yaml:"touch_energy_j"`                      // ISO 6469-3

	PrechargeDone     float64 `yaml:"precharge_done_ratio"`     // ours
	PrechargeRise     float64 `yaml:"precharge_rise_ratio"`     // less is no rise at all; ours
	PrechargeEarly    float64 `yaml:"precharge_early_ratio"`    // closing under this is early; ours
	PrechargeSpread   float64 `yaml:"precharge_tau_factor"`     // times the expected time constant, either way; ours
	BoostTime         float64 `yaml:"boost_s"`                  // ours
	PrechargeAttempts float64 `yaml:"precharge_per_minute_max"` // ours

	WeldRatio   float64 `yaml:"weld_ratio" lax:"lower"` // the link is this near pack voltage; ours
	WeldTime    float64 `yaml:"weld_s" lax:"higher"`    // for this long; ours
	StuckRatio  float64 `yaml:"stuck_open_ratio"`       // the link is this far under; ours
	OpenCurrent float64 `yaml:"open_current_a" lax:"higher"`

	BrickMax    float64 `yaml:"brick_max_v"`                   // 4.2 V and 20 mV of ours
	BrickMin    float64 `yaml:"brick_min_v" lax:"lower"`       // Tesla
	Imbalance   float64 `yaml:"imbalance_v"`                   // at rest; ours
	RestCurrent float64 `yaml:"rest_current_a"`                // ours
	Temperature float64 `yaml:"temperature_degc" lax:"higher"` // ours
	BleedDrop   float64 `yaml:"bleed_drop_v"`                  // Tesla
	MaxCurrent  float64 `yaml:"max_current_a"`                 // whatever the BMS advertises; Tesla
	LVMin       float64 `yaml:"lv_min_v" lax:"lower"`          // ours: a lead battery that cannot hold this is flat

	CloseTime    float64 `yaml:"close_s"`               // from the request to closed contactors; ours
	StackRatio   float64 `yaml:"stack_ratio"`           // pack voltage is this far from the sum of its bricks; ours
	PhosphateMax float64 `yaml:"brick_max_phosphate_v"` // ours: such cells are full near 3.65 V
	LVSupport    float64 `yaml:"lv_support_v"`          // the least with high voltage up; ours
	SupportTime  float64 `yaml:"lv_support_s"`          // after closing; ours

	LoadStep    float64 `yaml:"load_step_a"`            // the least change of current that gives a resistance; ours
	WeakSag     float64 `yaml:"weak_brick_sag_v"`       // under the rest; ours
	WeakFactor  float64 `yaml:"weak_brick_factor"`      // times their resistance; ours
	WeakCharge  float64 `yaml:"weak_brick_min_percent"` // of charge, under which it is not judged; ours
	WeakCold    float64 `yaml:"weak_brick_min_degc"`    // the same; ours
	FallFactor  float64 `yaml:"isolation_fall_factor"`  // ours
	FallenUnder float64 `yaml:"isolation_fallen_ohm"`   // it must also end under this; ours
}

// DefaultLimits returns the limits of a profile that sets none.
func DefaultLimits() Limits {
	return Limits{
		HVILCurrent: 0.02, HVILNode: 60, HVILTolerance: 0.1, HVILOpen: 7.5, DischargedVoltage: 60, DischargeTime: 1,
		IsolationLow: 500, IsolationDegraded: 1000, PoleRatio: 0.25, TouchEnergy: 0.2,
		PrechargeDone: 0.95, PrechargeRise: 0.05, PrechargeEarly: 0.9,
		PrechargeSpread: 2, BoostTime: 3, PrechargeAttempts: 5,
		WeldRatio: 0.02, WeldTime: 5, StuckRatio: 0.1, OpenCurrent: 20,
		BrickMax: 4.22, BrickMin: 2.5, Imbalance: 0.05, RestCurrent: 10, Temperature: 60, BleedDrop: 0.15,
		MaxCurrent: 1200, LVMin: 10.5,
		CloseTime: 10, StackRatio: 0.1, PhosphateMax: 3.8, LVSupport: 12, SupportTime: 30,
		LoadStep: 50, WeakSag: 0.1, WeakFactor: 1.5, WeakCharge: 15, WeakCold: 0, FallFactor: 4, FallenUnder: 1e6,
	}
}

// Loop returns the interlock loop that the limits describe, with its count of nodes unknown.
func (l *Limits) Loop() circuit.Loop {
	return circuit.Loop{Current: l.HVILCurrent, Node: l.HVILNode, Tolerance: l.HVILTolerance, Open: l.HVILOpen}
}

// All yields each limit's name and value.
func (l *Limits) All() iter.Seq2[string, float64] {
	return func(yield func(string, float64) bool) {
		for field, value := range reflect.ValueOf(l).Elem().Fields() {
			if !yield(field.Tag.Get("yaml"), value.Float()) {
				return
			}
		}
	}
}

// Set changes a limit by its name. It reports whether the change is one that would let a
// routine's guard pass more easily.
func (l *Limits) Set(name string, to float64) (relaxed bool, err error) {
	var names []string
	for field, value := range reflect.ValueOf(l).Elem().Fields() {
		if names = append(names, field.Tag.Get("yaml")); field.Tag.Get("yaml") != name {
			continue
		}
		switch {
		case strings.HasSuffix(name, "_min_degc") && math.Abs(to) < 100: // it may be frost
		case !(to > 0) || math.IsInf(to, 0):
			return false, fmt.Errorf("limit %s is %v: give a number above 0", name, to)
		case strings.HasSuffix(name, "_ratio") && to >= 1:
			return false, fmt.Errorf("limit %s is %v: give a ratio under 1, such as 0.1 for 10 %%", name, to)
		}
		from, lax := value.Float(), field.Tag.Get("lax")
		value.SetFloat(to)
		return (lax == "higher" && to > from) || (lax == "lower" && to < from), nil
	}
	return false, fmt.Errorf("there is no limit %q: use one of %s", name, strings.Join(names, ", "))
}
