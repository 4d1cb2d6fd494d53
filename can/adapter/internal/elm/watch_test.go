package elm

import (
	"slices"
	"testing"
	"time"

	"hvdiag/can"
)

func overflow(w *watch, id uint32) {
	for range patience {
		w.count(&can.Frame{ID: id})
		w.overflowed()
	}
}

func TestGroupsSplitOnlyWhenThatHelps(t *testing.T) {
	w := newWatch([]uint32{0x132, 0x133, 0x20A, 0x22A})
	if overflow(&w, 0x132); len(w.groups) != 1 {
		t.Error("it split although the link was full of wanted frames")
	}
	w.groups[0].wanted, w.groups[0].seen = 10_000, 50_000
	if overflow(&w, 0x002); len(w.groups) != 1 {
		t.Error("it split although plenty of wanted frames got through")
	}
	w.groups[0].since = time.Now().Add(-time.Second)
	overflow(&w, 0x002)
	var got []string
	for _, g := range w.groups {
		got = append(got, g.filter[0].String())
	}
	if slices.Sort(got); !slices.Equal(got, []string{"132,7FE", "20A,7DF"}) {
		t.Errorf("the filters are %v", got)
	}
}
