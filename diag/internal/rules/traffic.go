package rules

import "time"

// Pause is the silence after which the whole vehicle counts as having stopped, or the log as having a gap.
const Pause = time.Second

// Traffic is how the bus itself is doing. The engine counts it, frame by frame.
type Traffic struct {
	// The vehicle has been talking from Resumed until Heard, with no Pause.
	Resumed, Heard time.Duration
	// Errors counts error frames, and Lost the frames that the source could not keep.
	Errors, Lost int
	// WholeFrom is when the last loss was over. A silence before that may be the adapter's.
	WholeFrom time.Duration

	lastError uint64
}

// Hear takes a frame of the vehicle's.
func (t *Traffic) Hear(now time.Duration) {
	if now-t.Heard > Pause {
		t.Resumed = now
	}
	t.Heard = now
}

// CountLoss takes the number of frames that were lost before the present one.
func (t *Traffic) CountLoss(frames uint32, now time.Duration) {
	if frames > 0 {
		t.Lost, t.WholeFrom = t.Lost+int(frames), now+Pause
	}
}

// CountError counts the error frame with that serial number once, though a vehicle and a monitor may share its bus.
func (t *Traffic) CountError(frame uint64) {
	if frame != t.lastError {
		t.Errors, t.lastError = t.Errors+1, frame
	}
}
