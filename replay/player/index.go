package player

import (
	"errors"
	"io"
	"sort"
	"sync"
	"time"

	"hvdiag/can"
)

const (
	// maxCheckpoints bounds memory. In an hour of full bus they lie 65,536 frames apart, which is the most that a
	// seek feeds.
	maxCheckpoints = 256
	// untimedPeriod is the time given to each frame of a log with no clock: about a half-loaded bus at 500 kbit/s.
	untimedPeriod = 500 * time.Microsecond
	// The score is taken every scoreEvery at first, and later scoreShare times in the length of
	// what has been read: finer than any timeline, and so seldom that a year of log has 8,000 marks at most.
	scoreEvery = 50 * time.Millisecond
	scoreShare = 500
	// farthest is later than any log, even one with corrupt times, with room left to add to it.
	farthest = 250 * 365 * 24 * time.Hour
)

// extent is how much of the log has been read.
type extent struct {
	// entries counts frames and quiet moments.
	entries, frames int
	start, end      time.Duration
	untimed, done   bool
	err             error
	marks           []Mark
}

// index is all that reading the log leaves behind.
type index[S State[S]] struct {
	spool *spool
	score func(S) int64

	mu   sync.Mutex
	read extent
	// checkpoints[i] stands after i*spacing entries, which is always at the end of a block.
	checkpoints []cursor[S]
	spacing     int
}

func newIndex[S State[S]](state S, score func(S) int64) *index[S] {
	s := &spool{}
	return &index[S]{spool: s, score: score, checkpoints: []cursor[S]{{state: state, spool: s}}, spacing: blockEntries}
}

func (x *index[S]) extent() extent {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.read
}

// loader is the state of the goroutine that reads the log.
type loader[S State[S]] struct {
	*index[S]
	head cursor[S]
	// The score was last taken where open begins, and is taken again when it is due.
	lastScore int64
	open      Mark
	due       time.Duration
}

func (x *index[S]) load(r can.Reader) {
	x.mu.Lock()
	l := loader[S]{index: x, head: x.checkpoints[0].clone()}
	x.mu.Unlock()
	l.lastScore = x.score(l.head.state)
	var e entry
	var err error
	for err == nil {
		err = r.ReadFrame(&e.frame)
		if e.quiet = err != nil && errors.Is(err, can.ErrQuiet); err == nil || e.quiet {
			err = l.add(&e)
		}
	}
	l.mark()
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.read.done = true; !errors.Is(err, io.EOF) {
		x.read.err = err
	}
}

func (l *loader[S]) add(e *entry) error {
	head := &l.head
	if e.quiet {
		e.frame.Flags = 0
	}
	before := head.at
	head.apply(e)
	if head.untimed {
		e.at = before + untimedPeriod
	} else {
		e.at = max(before, head.state.Now())
	}
	head.at = e.at
	if err := l.spool.add(e); err != nil {
		return err
	}
	if l.publish(); e.at >= l.due {
		l.mark()
	}
	if head.fed%l.spacing == 0 {
		l.checkpoint()
	}
	return nil
}

func (l *loader[S]) publish() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.read.frames == 0 {
		l.read.start = l.head.at
	}
	l.read.entries, l.read.frames, l.read.end, l.read.untimed = l.head.fed, l.head.frames, l.head.at, l.head.untimed
}

func (l *loader[S]) mark() {
	score := l.score(l.head.state)
	if score > l.lastScore {
		l.open.To, l.open.high, l.open.Rise = l.head.at, l.head.fed, score-l.lastScore
		l.mu.Lock()
		l.read.marks = append(l.read.marks, l.open)
		l.mu.Unlock()
	}
	l.lastScore, l.open = score, Mark{From: l.head.at, low: l.head.fed}
	l.due = l.head.at + max(scoreEvery, (l.head.at-l.read.start)/scoreShare)
}

// checkpoint keeps a copy of the state. When there are too many, every other one goes.
func (l *loader[S]) checkpoint() {
	saved := l.head.clone()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.checkpoints = append(l.checkpoints, saved)
	if len(l.checkpoints) > maxCheckpoints {
		var kept []cursor[S]
		for i := 0; i < len(l.checkpoints); i += 2 {
			kept = append(kept, l.checkpoints[i])
		}
		l.checkpoints, l.spacing = kept, 2*l.spacing
	}
}

// move takes a cursor as far as a limit allows, by way of a checkpoint if that is shorter.
func (x *index[S]) move(c *cursor[S], to limit) error {
	x.mu.Lock()
	beyond := sort.Search(len(x.checkpoints), func(i int) bool { return x.checkpoints[i].past(to) })
	nearest := x.checkpoints[max(beyond-1, 0)]
	x.mu.Unlock()
	if c.past(to) || nearest.fed > c.fed+blockEntries {
		*c = nearest.clone()
	}
	return c.run(to)
}
