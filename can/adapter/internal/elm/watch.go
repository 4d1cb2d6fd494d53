package elm

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
)

const (
	maxGroups = 8
	// dwell is a little over the 100 ms at which most messages repeat. Up to half as much is
	// added at random, so that no slower message falls between the turns every time.
	dwell = 120 * time.Millisecond
	// patience is how many overflows a group is given before it is judged.
	patience = 3
	// enough, in wanted frames a second, is more than turns would bring.
	enough = 100
)

// watch chooses the filters. An ELM327 has just one, and the one that covers a profile's ids may
// pass most of a bus. While the chip overflows with frames that nobody wants, the ids are split
// into groups with tighter filters, which take turns.
type watch struct {
	given    []uint32
	extended bool // the chip hears ids of one length at a time
	peer     *isotp.Group
	ids      []uint32 // those given and the peer's, sorted; none for everything
	list     []filter // one for each

	groups  []*group
	current int
	turnAt  time.Time // zero until the turn has begun
}

type group struct {
	ids                     []uint32
	filter                  []filter // the one that covers them
	overflows, seen, wanted int
	since                   time.Time // when those counts began
}

func newWatch(ids []uint32) watch {
	standard := slices.DeleteFunc(slices.Clone(ids), func(id uint32) bool { return id > can.MaxStandardID })
	w := watch{given: standard}
	if len(standard) == 0 && len(ids) > 0 {
		w = watch{given: ids, extended: true}
	}
	w.choose(w.given)
	return w
}

func (w *watch) choose(ids []uint32) {
	w.ids, w.groups, w.current = ids, []*group{w.newGroup(ids)}, 0
	w.list = nil
	for _, id := range ids {
		w.list = append(w.list, cover(w.extended, id))
	}
}

func (w *watch) newGroup(ids []uint32) *group {
	return &group{ids: ids, filter: []filter{cover(w.extended, ids...)}, since: time.Now()}
}

// follow adds the ids of a conversation, so that another tester in it can be heard.
func (w *watch) follow(peer *isotp.Group) {
	if peer == w.peer {
		return
	}
	w.peer = peer
	if len(w.given) == 0 || peer.Extended != w.extended {
		return
	}
	ids := append([]uint32{peer.Send, peer.Receive}, w.given...)
	slices.Sort(ids)
	if ids = slices.Compact(ids); !slices.Equal(ids, w.ids) {
		w.choose(ids)
	}
}

func (w *watch) filters(justOne bool) []filter {
	if justOne || len(w.list) == 0 {
		return w.groups[w.current].filter
	}
	return w.list
}

func (w *watch) count(f *can.Frame) {
	g := w.groups[w.current]
	g.seen++
	if _, found := slices.BinarySearch(w.ids, f.ID); found {
		g.wanted++
	}
}

// turn moves on to the next group when it is time, and reports whether it did.
func (w *watch) turn() bool {
	if len(w.groups) == 1 || w.turnAt.IsZero() || time.Now().Before(w.turnAt) {
		return false
	}
	w.current, w.turnAt = (w.current+1)%len(w.groups), time.Time{}
	return true
}

// started begins a group's turn, once its filter is in the chip.
func (w *watch) started() {
	if w.turnAt.IsZero() {
		w.turnAt = time.Now().Add(dwell + rand.N(dwell/2))
	}
}

// overflowed splits the current group, if unwanted frames crowd the wanted ones out.
func (w *watch) overflowed() {
	g := w.groups[w.current]
	if g.overflows++; g.overflows < patience {
		return
	}
	crowded := 2*g.wanted < g.seen && float64(g.wanted) < enough*time.Since(g.since).Seconds()
	if crowded && len(g.ids) > 1 && len(w.groups) < maxGroups {
		w.groups = slices.Replace(w.groups, w.current, w.current+1, w.split(g.ids)...)
	}
	g.overflows, g.seen, g.wanted, g.since = 0, 0, 0, time.Now()
}

// split divides two or more ids by the bit that leaves the fewest ids passing.
func (w *watch) split(ids []uint32) (best []*group) {
	passing := func(halves []*group) int { return halves[0].filter[0].size() + halves[1].filter[0].size() }
	for bit := range bits.Len32(can.MaxExtendedID) {
		var sides [2][]uint32
		for _, id := range ids {
			sides[id>>bit&1] = append(sides[id>>bit&1], id)
		}
		if len(sides[0]) == 0 || len(sides[1]) == 0 {
			continue
		}
		halves := []*group{w.newGroup(sides[0]), w.newGroup(sides[1])}
		if best == nil || passing(halves) <= passing(best) {
			best = halves
		}
	}
	return best
}
