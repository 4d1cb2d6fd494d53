// Package j1939 matches extended ids as SAE J1939 does: by their parameter group number (PGN),
// whatever their priority and the addresses in them.
//
//	priority │ page │ group │ destination, or more of the group │ source
//	 3 bits  │  2   │   8   │                 8                 │   8
package j1939

const (
	priority    = 0x1C000000
	destination = 0x0000FF00
	source      = 0x000000FF
	// firstBroadcast is the lowest group that goes to all, and so has no destination.
	firstBroadcast = 0xF0
	// anySource is the "null address", which DBC files give a message that any device may send.
	anySource = 0xFE
)

// Index finds the defined id that stands for a frame's. The zero value holds none.
type Index struct {
	// byLikeness holds the ids by what is left of them at each degree of likeness.
	byLikeness [degrees]map[uint32]entry
}

type entry struct {
	id        uint32
	ambiguous bool
}

const degrees = 4

// reduce returns the id without its priority, then also without its destination, its source, and both.
func reduce(id uint32) [degrees]uint32 {
	id &^= priority
	toAny := id
	if id>>16&0xFF < firstBroadcast {
		toAny &^= destination
	}
	return [degrees]uint32{id, toAny, id &^ source, toAny &^ source}
}

// Add adds a defined id.
func (x *Index) Add(id uint32) {
	for degree, key := range reduce(id) {
		if x.byLikeness[degree] == nil {
			x.byLikeness[degree] = map[uint32]entry{}
		}
		switch other, taken := x.byLikeness[degree][key]; {
		case !taken, other.id&^priority == id&^priority, id&source == anySource && other.id&source != anySource:
			x.byLikeness[degree][key] = entry{id: id}
		case id&source == anySource || other.id&source != anySource:
			x.byLikeness[degree][key] = entry{id: other.id, ambiguous: true}
		}
	}
}

// Find returns the defined id of the same PGN that is most like the given one. Where the group is
// defined for several other devices and none is meant for any, it finds none: makers fill one PGN
// in different ways.
func (x *Index) Find(id uint32) (defined uint32, ok bool) {
	if x.Empty() {
		return 0, false
	}
	for degree, key := range reduce(id) {
		if e, found := x.byLikeness[degree][key]; found {
			return e.id, !e.ambiguous
		}
	}
	return 0, false
}

// Empty reports whether no id has been added.
func (x *Index) Empty() bool { return x.byLikeness[0] == nil }
