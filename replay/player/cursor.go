package player

import (
	"math"
	"time"
)

// cursor is a state, and how much of the log it has been fed.
type cursor[S State[S]] struct {
	state S
	spool *spool
	// fed counts entries, and frames those of them that were frames.
	fed, frames int
	// at and time are the last entry's, on the player's clock and on the source's.
	at, time time.Duration
	untimed  bool

	// block decodes the entries that follow. If ahead is set, its last one has not been fed yet.
	block  decoder
	ahead  bool
	buffer []byte
}

// limit bounds a move by entries, by frames and by time, whichever comes first.
type limit struct {
	entries, frames int
	at              time.Duration
}

func after(entries int) limit { return limit{entries, math.MaxInt, farthest} }

func (c *cursor[S]) past(to limit) bool {
	return c.fed > to.entries || c.frames > to.frames || c.at > to.at
}

func (c *cursor[S]) clone() cursor[S] {
	return cursor[S]{state: c.state.Clone(), spool: c.spool, fed: c.fed, frames: c.frames, at: c.at, time: c.time,
		untimed: c.untimed}
}

func (c *cursor[S]) apply(e *entry) {
	c.fed++
	c.at, c.time = e.at, e.frame.Time
	if e.quiet {
		c.state.Advance(e.frame.Time)
		return
	}
	c.frames++
	c.untimed = e.untimed()
	c.state.Feed(&e.frame)
}

func (c *cursor[S]) run(to limit) error {
	for c.fed < to.entries && c.frames < to.frames {
		e, err := c.peek()
		if e == nil || e.at > to.at {
			return err
		}
		c.apply(e)
		c.ahead = false
	}
	return nil
}

// peek returns the next entry, or nil if none has been read yet.
func (c *cursor[S]) peek() (*entry, error) {
	if c.ahead {
		return &c.block.entry, nil
	}
	if len(c.block.data) == 0 {
		var err error
		if c.buffer, err = c.spool.block(c.fed/blockEntries, c.buffer); err != nil {
			return nil, err
		}
		c.block = decoder{data: c.buffer}
		for range c.fed % blockEntries {
			c.block.next()
		}
		if len(c.block.data) == 0 {
			return nil, nil
		}
	}
	c.block.next()
	c.ahead = true
	return &c.block.entry, nil
}
