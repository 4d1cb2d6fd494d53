package mf4

import (
	"slices"
	"sort"
	"time"

	"hvdiag/can"
)

// sortDepth is how many frames are held back, in all, to put them in order of time. A logger
// writes each bus's frames in small batches, so its records step back by some tens.
const sortDepth = 1 << 13

// sorter holds back a data group's frames and gives them out by time, equal ones as they came.
type sorter struct {
	group *dataGroup
	depth int
	ended bool

	queue []held // by time, from head on
	head  int
	free  []*can.Frame
}

type held struct {
	time  time.Duration
	frame *can.Frame
}

// fill reads until the sorter is full or its group has ended.
func (s *sorter) fill() error {
	for !s.ended && len(s.queue)-s.head < s.depth {
		if len(s.free) == 0 {
			s.free = append(s.free, new(can.Frame))
		}
		f := s.free[len(s.free)-1]
		if err := s.group.next(f); err != nil {
			s.ended = true
			return err
		}
		s.free = s.free[:len(s.free)-1]
		s.insert(held{f.Time, f})
	}
	return nil
}

func (s *sorter) insert(h held) {
	if s.head >= s.depth {
		s.queue, s.head = s.queue[:copy(s.queue, s.queue[s.head:])], 0
	}
	waiting := s.queue[s.head:]
	if len(waiting) == 0 || waiting[len(waiting)-1].time <= h.time {
		s.queue = append(s.queue, h)
		return
	}
	i := sort.Search(len(waiting), func(i int) bool { return waiting[i].time > h.time })
	s.queue = slices.Insert(s.queue, s.head+i, h)
}

func (s *sorter) empty() bool { return s.head == len(s.queue) }

func (s *sorter) earliest() time.Duration { return s.queue[s.head].time }

func (s *sorter) take(f *can.Frame) {
	first := s.queue[s.head].frame
	*f, s.free = *first, append(s.free, first)
	s.head++
}
