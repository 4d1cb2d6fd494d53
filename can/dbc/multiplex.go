package dbc

import (
	"cmp"
	"slices"
)

// span is a range of a multiplexer's raw values, both ends included.
type span struct{ from, to uint64 }

func (s span) holds(raw uint64) bool { return s.from <= raw && raw <= s.to }

// page is the signals that a span of a multiplexer's values selects.
type page struct {
	span
	signals []*Signal
}

// Page returns the multiplexer that the signal depends on, and the lowest of its raw values
// that selects the signal. It is not ok for a signal that is in every frame.
func (s *Signal) Page() (multiplexer *Signal, value uint64, ok bool) {
	if s.parent == nil {
		return nil, 0, false
	}
	return s.parent, s.when[0].from, true
}

// selected reports whether every multiplexer above the signal selects it.
func (s *Signal) selected(data []byte) bool {
	for ; s.parent != nil; s = s.parent {
		if len(data) < s.parent.bits.needs {
			return false
		}
		raw := s.parent.bits.read(data)
		if !slices.ContainsFunc(s.when, func(w span) bool { return w.holds(raw) }) {
			return false
		}
	}
	return true
}

// merged sorts spans and joins those that overlap, so that no value selects a signal twice.
func merged(spans []span) []span {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	out := spans[:1]
	for _, s := range spans[1:] {
		if last := &out[len(out)-1]; s.from <= last.to {
			last.to = max(last.to, s.to)
		} else {
			out = append(out, s)
		}
	}
	return out
}

// link hangs each multiplexed signal under its multiplexer. It removes and returns those for
// which the file leaves open when they are present: no multiplexer, several, or a circle.
func (m *Message) link() (lost []*Signal) {
	var tops []*Signal
	for _, s := range m.Signals {
		if s.when == nil {
			m.always = append(m.always, s)
			if s.Multiplexer {
				tops = append(tops, s)
			}
		}
	}
	children := map[*Signal][]*Signal{}
	for _, s := range m.Signals {
		if s.when != nil && s.parent == nil && len(tops) == 1 {
			s.parent = tops[0]
		}
		if s.parent != nil {
			s.when = merged(s.when)
			children[s.parent] = append(children[s.parent], s)
		}
	}

	reached := make(map[*Signal]bool, len(m.Signals))
	for queue := slices.Clone(m.always); len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		reached[s] = true
		s.pages, s.direct = byValue(pagesOf(children[s]))
		queue = append(queue, children[s]...)
	}
	kept := m.Signals[:0]
	for _, s := range m.Signals {
		if reached[s] {
			s.index, kept = len(kept), append(kept, s)
		} else {
			lost = append(lost, s)
		}
	}
	m.Signals = kept
	return lost
}

// byValue puts each page at the index of its value, if each has one value and they lie close together.
func byValue(pages []page) (placed []page, ok bool) {
	size := 0
	for _, p := range pages {
		if p.from != p.to || p.from >= 4*uint64(len(pages)) {
			return pages, false
		}
		size = max(size, int(p.from)+1)
	}
	placed = make([]page, size)
	for _, p := range pages {
		placed[p.from] = p
	}
	return placed, true
}

func pagesOf(signals []*Signal) []page {
	var pages []page
	places := map[span]int{}
	for _, s := range signals {
		for _, w := range s.when {
			i, ok := places[w]
			if !ok {
				i, places[w] = len(pages), len(pages)
				pages = append(pages, page{span: w})
			}
			pages[i].signals = append(pages[i].signals, s)
		}
	}
	return pages
}
