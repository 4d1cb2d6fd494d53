package elm

import (
	"fmt"
	"math/bits"
	"slices"

	"hvdiag/can"
)

// filter passes the ids that match id in the bits of mask.
type filter struct {
	id, mask uint32
	extended bool
}

// cover returns the tightest filter that passes all the ids; with none, it passes everything.
func cover(extended bool, ids ...uint32) filter {
	if len(ids) == 0 {
		return filter{extended: extended}
	}
	var vary uint32
	for _, id := range ids {
		vary |= id ^ ids[0]
	}
	return varying(extended, ids[0], vary)
}

// varying returns the filter that passes an id, whatever the bits of vary are.
func varying(extended bool, id, vary uint32) filter {
	mask := can.MaxStandardID &^ vary
	if extended {
		mask = can.MaxExtendedID &^ vary
	}
	return filter{id & mask, mask, extended}
}

func (f filter) size() int { return 1 << bits.OnesCount32(cover(f.extended, 0).mask&^f.mask) }

func (f filter) String() string { return hexID(f.id, f.extended) + "," + hexID(f.mask, f.extended) }

func hexID(id uint32, extended bool) string {
	if extended {
		return fmt.Sprintf("%08X", id)
	}
	return fmt.Sprintf("%03X", id)
}

func (a *adapter) setFilters(filters []filter) error {
	if slices.Equal(filters, a.filters) {
		return nil
	}
	a.filters = filters
	switch first := filters[0]; {
	case a.chip == elm327:
		return a.setAll("ATCF", hexID(first.id, first.extended), "ATCM", hexID(first.mask, first.extended))
	case a.chip == homeMade && first.mask == 0:
		return nil // it knows only whole ids, and starts with a list of its own
	case a.chip == homeMade:
		return a.setList(filters, "STFCP", "STFAP ")
	}
	return a.setList(filters, "STFAC", "STFPA ")
}

func (a *adapter) setList(filters []filter, clearing, adding string) error {
	cleared, err := a.command(clearing)
	for _, f := range filters {
		var added bool
		if cleared && err == nil {
			added, err = a.command(adding + f.String())
		}
		switch {
		case err != nil:
			return err
		case a.reply.refused && adding != "STFAP ": // older firmware has other names
			return a.setList(filters, "STFCP", "STFAP ")
		case !added && len(filters) > 1: // OUT OF MEMORY
			a.oneFilter = true
			return a.setFilters(a.watch.filters(true))
		}
	}
	return nil
}
