package tui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter"
	"hvdiag/routines"
)

// sharedBus is a car's bus on which another tester's requests show too.
type sharedBus struct {
	*gatedCar
	requests chan can.Frame
	now      time.Duration
}

func (b *sharedBus) ReadFrame(f *can.Frame) error {
	select {
	case *f = <-b.requests:
		f.Time = b.now
		return b.Car.WriteFrame(f)
	default:
		err := b.gatedCar.ReadFrame(f)
		b.now = f.Time
		return err
	}
}

func TestAGuidedRunOffersToSaveWhatItLearnt(t *testing.T) {
	t.Chdir(t.TempDir())
	bus := &sharedBus{requests: make(chan can.Frame, 1)}
	r := driving(t, "parked", func(o *Options) { bus.gatedCar, o.Source.Frames = o.Source.Frames.(*gatedCar), bus },
		through(&adapter.Status{Connected: true}))
	r.pass(12 * time.Second)
	position := slices.Index(routines.Catalogue(), routineNamed("reset-bms"))
	r.keys("7 " + strings.Repeat("down ", position) + "enter")
	r.want("Press Enter to start")
	r.keys("enter")
	r.await("Do now")
	restart, err := can.Parse("602#0211010000000000")
	if err != nil {
		t.Fatal(err)
	}
	bus.requests <- restart
	r.await("Press w to save")
	r.keys("w")
	r.want("Saved", "--bindings")
	r.wantNothingSent()

	files, _ := filepath.Glob("reset-bms-*.yaml")
	if len(files) != 1 {
		t.Fatalf("it wrote %q", files)
	}
	saved, err := routines.LoadBindings(files[0])
	if err != nil {
		t.Fatal(err)
	}
	if bound, err := saved.Binds(routineNamed("reset-bms")); !bound || err != nil {
		t.Errorf("bound: %t, %v", bound, err)
	}
}
