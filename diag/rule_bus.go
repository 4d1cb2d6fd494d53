package diag

import (
	"fmt"
	"strings"
	"time"

	"hvdiag/internal/vocab"
)

const (
	// pause is the silence after which the whole vehicle counts as having stopped, or the log as having a gap.
	pause = time.Second
	// troubleTime is how long after an error or a loss the finding stays active.
	troubleTime = 5 * time.Second
)

type busState struct {
	// The vehicle has been talking from resumed until heard.
	resumed, heard time.Duration
	errors, lost   int
	errorFrame     uint64
	// wholeFrom is when the last loss was over. A silence before that may be the adapter's.
	wholeFrom time.Duration
	// noted is errors plus lost when last judged, and troubled when that last grew.
	noted    int
	troubled time.Duration
}

func (b *busState) hear(now time.Duration) {
	if now-b.heard > pause {
		b.resumed = now
	}
	b.heard = now
}

func (b *busState) countLoss(frames uint32, now time.Duration) {
	if frames > 0 {
		b.lost, b.wholeFrom = b.lost+int(frames), now+pause
	}
}

// countError counts a frame once, though a vehicle and a monitor may share its bus.
func (b *busState) countError(frame uint64) {
	if frame != b.errorFrame {
		b.errors, b.errorFrame = b.errors+1, frame
	}
}

func (d *diagnosis) judgeBus() {
	b := &d.bus
	if b.errors+b.lost > b.noted {
		b.noted, b.troubled = b.errors+b.lost, d.Now
	}
	d.note(busErrors, testimony(false, b.noted > 0 && d.Now-b.troubled < troubleTime), facts{}, func() account { return account{} })

	name, silence := d.silentController()
	d.note(ecuSilent, testimony(false, name != ""), facts{name}, func() account {
		return account{
			summary: "It is the " + name + ".", detail: map[string]Value{"ecu": word(name)}, part: d.partOf(name),
			evidence: []Evidence{d.figure("ecu.silence", "silence of the "+name, round3(silence.Seconds()), "s", "a frame at least every second")},
		}
	})
}

// silentController returns one that has stopped while the rest went on, with the contactors last known closed.
func (d *diagnosis) silentController() (name string, silence time.Duration) {
	s, set := &d.seats[vehicleSeat], &d.Samples[vocab.ContactorSet]
	if s.profile == nil || set.Word != "closed" || d.Now-d.bus.heard > pause {
		return "", 0
	}
	for _, c := range s.decoder.Controllers {
		at, life, ever := s.decoder.Heard(c)
		missedFor := d.bus.heard - max(at, d.bus.resumed, d.bus.wholeFrom, d.power.closedAt)
		// After a sleep of the whole bus, the contactors' last word no longer counts.
		stillClosed := d.Valid(vocab.ContactorSet) || at >= d.bus.resumed
		if ever && stillClosed && missedFor > life+pause {
			return c.Name, d.Now - at
		}
	}
	return "", 0
}

// partOf returns the part that a controller is named after, or "".
func (d *diagnosis) partOf(controller string) string {
	switch name := strings.ToLower(controller); {
	case name == "bms", name == "battery controller":
		return "battery"
	case name == "hv controller":
		return "hvc"
	case d.profile().Has(name):
		return name
	}
	return ""
}

// busAccount is written for each snapshot, as its counts keep growing.
func (d *diagnosis) busAccount() account {
	a := account{detail: map[string]Value{"error_frames": number(float64(d.bus.errors)), "lost_frames": number(float64(d.bus.lost))}}
	if d.bus.errors > 0 {
		a.evidence = append(a.evidence, d.figure("bus.error_frames", "error frames", float64(d.bus.errors), "", "0"))
		a.steps = append(a.steps, "Check the bit rate, then the adapter's leads, and the bus's wiring and termination (60 Ω between its wires, with the car off).")
	}
	if d.bus.lost > 0 {
		a.evidence = append(a.evidence, d.figure("bus.lost_frames", "lost frames", float64(d.bus.lost), "", "0"))
		a.steps = append(a.steps, "Lost frames are the adapter's or the computer's doing, not the car's: check the adapter's cable, or use a faster adapter.")
	}
	for i := range a.evidence {
		a.evidence[i].At = d.bus.troubled
	}
	a.summary = fmt.Sprintf("Error frames: %d. Lost frames: %d.", d.bus.errors, d.bus.lost)
	return a
}
