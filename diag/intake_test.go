package diag_test

import (
	"errors"
	"io"
	"slices"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
)

// recital is a reader that gives its frames, with a silence in place of each that has no id, and then its end.
type recital struct {
	frames []can.Frame
	end    error
}

func (r *recital) ReadFrame(f *can.Frame) error {
	if len(r.frames) == 0 {
		return r.end
	}
	if *f, r.frames = r.frames[0], r.frames[1:]; f.ID == 0 {
		return can.ErrQuiet
	}
	return nil
}

func TestFeedAllGivesWhatFeedDoes(t *testing.T) {
	unread := traffic(30, steady(0.004, "555#01"), steady(0.1, "18FF50E5#0102"))
	for name, change := range map[string]func(i int, f *can.Frame){
		"plain":         func(int, *can.Frame) {},
		"no times":      func(_ int, f *can.Frame) { f.Flags |= can.Untimed },
		"later untimed": func(i int, f *can.Frame) { f.Flags |= can.Untimed * can.Flags(i/3000%2) },
		"clock resets":  func(_ int, f *can.Frame) { f.Time %= 7 * time.Second },
		"troubled": func(i int, f *can.Frame) {
			switch i % 97 {
			case 1:
				f.Lost = 2
			case 2:
				f.Flags = can.Error
			case 3:
				f.ID = 0
			}
		},
	} {
		for _, options := range []diag.Options{{}, {History: true}} {
			frames, one := merged(eventful(), unread), newEngine(t, options)
			for i := range frames {
				if change(i, &frames[i]); frames[i].ID == 0 {
					one.Advance(frames[i].Time)
				} else {
					one.Feed(&frames[i])
				}
			}
			all := newEngine(t, options)
			if err := all.FeedAll(&recital{slices.Clone(frames), io.EOF}); err != nil {
				t.Fatal(err)
			}
			if got, want := printed(all.Snapshot()), printed(one.Snapshot()); got != want {
				t.Errorf("%s, %+v: got\n%.2000s\nwant\n%.2000s", name, options, got, want)
			}
		}
	}
}

func TestFeedAllKeepsWhatCameBeforeAnError(t *testing.T) {
	frames, broken, engine := eventful(), errors.New("unplugged"), newEngine(t, diag.Options{})
	if err := engine.FeedAll(&recital{frames, broken}); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	if got := engine.Snapshot().Frames; got != len(frames) {
		t.Errorf("%d frames of %d", got, len(frames))
	}
}
