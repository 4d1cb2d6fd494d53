package sim

import (
	"errors"
	"io"
	"math"
	"slices"
	"testing"

	"hvdiag/can"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
)

// captured puts a real car's frames in a rig like r.
func captured(t *testing.T, r *rig, name string) *rig {
	log, err := replay.Open(reference.Path(t, "captures/tesla/"+name))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	car := &rig{t: t, profile: r.profile}
	for f := new(can.Frame); ; car.frames = append(car.frames, *f) {
		if err := log.ReadFrame(f); errors.Is(err, io.EOF) {
			return car
		} else if err != nil {
			t.Fatal(err)
		}
	}
}

// traffic gives the mean time between an id's frames, and their length.
func (r *rig) traffic(id uint32) (period float64, length uint8) {
	frames := slices.DeleteFunc(slices.Clone(r.frames), func(f can.Frame) bool { return f.ID != id })
	if len(frames) < 2 {
		return math.NaN(), 0
	}
	return (frames[len(frames)-1].Time - frames[0].Time).Seconds() / float64(len(frames)-1), frames[0].Len
}

func TestMessagesAreThoseOfARealCar(t *testing.T) {
	r := newRig(t, "car: {firmware: 2020, hvil_nodes: 3, running: true, want: support}").run(7)
	car := captured(t, r, "vehicle-bus.csv")
	seen := map[uint32]bool{0x405: true} // the recording has none
	for _, f := range r.frames {
		if seen[f.ID] {
			continue
		}
		seen[f.ID] = true
		period, length := r.traffic(f.ID)
		if realPeriod, realLength := car.traffic(f.ID); length != realLength || !(math.Abs(period/realPeriod-1) < 0.05) {
			t.Errorf("0x%03X has %d bytes every %.3f s; the real one %d every %.3f s", f.ID, length, period, realLength, realPeriod)
		}
	}
	for name, tolerance := range map[string]float64{
		"HVP_contactorState.HVP_packContNegativeState": 0, "HVP_contactorState.HVP_packContPositiveState": 0,
		"HVP_contactorState.HVP_packContactorSetState": 0, "HVP_contactorState.HVP_packCtrsRequestStatus": 0,
		"HVP_contactorState.HVP_packCtrsClosingAllowed": 0, "HVP_contactorState.HVP_fcContactorSetState": 0,
		"BMS_contactorRequest.BMS_packContactorRequest": 0, "HVP_pcsControl.HVP_pcsControlRequest": 0,
		teslaLoop: 0, bmsContactors: 0, "GTW_carConfig_2020.GTW_numberHVILNodes": 0,
		"BMS_contactorRequest.BMS_internalHvilSenseV": 0.1, "BMS_contactorRequest.BMS_hvilCoverVSense": 0.04,
		"DIR_hvStatus_2020.DIR_hvilCurrent": 0.4, "PCS_dcdcRailStatus_2020.PCS_dcdcLvBusVolt": 0.3, teslaPack: 2,
		"BMS_driveLimits_2020.BMS_minBusVoltage": 2, "BMS_driveLimits_2020.BMS_maxBusVoltage": 1,
	} {
		r.wantLast(name, car.last(name), tolerance)
	}
}

// The bridge is set to what was fitted to this capture, and must then draw the same curve.
func TestBridgeSwingsAsARealOne(t *testing.T) {
	r := newRig(t, "car: {bus: hv, firmware: 2020, soc_percent: 36.5, isolation_phase_s: 10, running: true, want: support}").run(130)
	car := captured(t, r, "hv-bus-parked.csv")
	r.wantLast(teslaPack, car.last(teslaPack), 1)

	simulated, want := r.trace(teslaNegative), car.trace(teslaNegative)
	best := math.Inf(1)
	for shift := 40.0; shift < 80; shift += 0.05 { // where the real car was in its cycle is not known
		sum := 0.0
		for _, w := range want {
			at := w.at - want[0].at + shift
			i := slices.IndexFunc(simulated, func(s sample) bool { return s.at > at })
			a, b := simulated[i-1], simulated[i]
			miss := a.value + (b.value-a.value)*(at-a.at)/(b.at-a.at) - w.value
			sum += miss * miss
		}
		best = min(best, math.Sqrt(sum/float64(len(want))))
	}
	t.Logf("the curves differ by %.2f V rms, on a swing of 100 V", best)
	near(t, "the difference", best, 0, 2)
}
