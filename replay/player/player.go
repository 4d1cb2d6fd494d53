// Package player plays a log as a video player plays a film: it pauses, steps, changes speed and
// seeks both ways. What it shows is a State that frames are fed to, and wherever it stands, that
// state is exactly what feeding the log from its start would give.
//
// The log is read once, in the background. Its frames go to a temporary file, so that pipes and
// compressed logs can be sought too, and a bounded number of copies of the state serve as checkpoints.
package player

import (
	"math"
	"time"

	"hvdiag/can"
)

// State is whatever is worked out from frames. The same frames must always give the same state.
type State[S any] interface {
	Feed(*can.Frame)
	// Advance says that the source's clock reached a time with no frame.
	Advance(time.Duration)
	// Now is the time since the log began, which is the player's clock.
	Now() time.Duration
	// Clone returns a copy that shares nothing changeable.
	Clone() S
}

const (
	// longGap is how much of a silence is played before the rest of it is skipped.
	longGap = 5 * time.Second
	// shortGap is the silence from which the state is told that time has passed.
	shortGap = 250 * time.Millisecond
)

// Player is one position in a log. Load runs in a goroutine of its own; all else belongs to one other.
type Player[S State[S]] struct {
	index  *index[S]
	cursor cursor[S]
	// at is the position, which may lie between two frames. It follows goal as far as the log has been read.
	at, goal time.Duration
	playing  bool
	speed    float64
	// Playing is paced from a start, not from tick to tick, so that errors do not add up.
	started time.Time
	from    time.Duration
	// heard is when Tick last saw the log grow, to entries; starved is how long it has waited since.
	heard   time.Time
	entries int
	starved time.Duration
	skipped time.Duration
	err     error
}

// New returns a player that will play from the start, with a state that has seen no frame. The
// score of a state must rise whenever something begins that deserves a Mark.
func New[S State[S]](state S, score func(S) int64) *Player[S] {
	x := newIndex(state, score)
	return &Player[S]{index: x, cursor: x.checkpoints[0].clone(), playing: true, speed: 1}
}

// Load reads the log until it ends or fails, or the player is closed. What it has read can be
// played meanwhile.
func (p *Player[S]) Load(r can.Reader) { p.index.load(r) }

// Close removes the temporary file, and ends Load as soon as its reader returns.
func (p *Player[S]) Close() error { return p.index.spool.close() }

// State returns the state at the present position. It must not be changed, and is good until the player moves.
func (p *Player[S]) State() S {
	silence := p.at - p.cursor.at + p.starved
	if silence < shortGap || p.cursor.fed == 0 || p.cursor.untimed {
		return p.cursor.state
	}
	state := p.cursor.state.Clone()
	state.Advance(p.cursor.time + silence)
	return state
}

// Last returns the state after all that has been read, without moving.
func (p *Player[S]) Last() (S, error) {
	c := p.cursor.clone()
	err := p.index.move(&c, after(p.index.extent().entries))
	return c.state, err
}

// Tick plays on to a moment on the wall clock. At the end of the log the player pauses.
func (p *Player[S]) Tick(now time.Time) {
	extent := p.index.extent()
	if p.started.IsZero() || p.goal < extent.start || extent.frames == 0 {
		p.goal = max(p.goal, extent.start)
		p.started, p.from = now, p.goal
	}
	if p.playing {
		p.goal = p.from + time.Duration(float64(now.Sub(p.started))*p.speed)
	}
	if p.playing || p.goal > p.at {
		p.follow(extent)
	}
	if p.playing && p.at-p.cursor.at > longGap {
		p.skipGap()
	}
	if extent.entries != p.entries || p.heard.IsZero() {
		p.entries, p.heard = extent.entries, now
	}
	atEnd := p.cursor.fed == extent.entries
	if atEnd && extent.done {
		p.playing = false
	}
	if atEnd && p.playing {
		p.starved = now.Sub(p.heard)
	} else if !atEnd || extent.done {
		p.starved = 0
	}
}

// follow moves to the goal, or as near as the log has been read.
func (p *Player[S]) follow(extent extent) {
	p.at = min(p.goal, extent.end)
	if extent.done {
		p.goal = p.at
	}
	p.fail(p.index.move(&p.cursor, limit{extent.entries, math.MaxInt, p.at}))
}

func (p *Player[S]) skipGap() {
	next, err := p.cursor.peek()
	if p.fail(err); next != nil {
		gap := next.at - p.cursor.at
		p.Seek(next.at)
		p.skipped = gap
	}
}

// Seek moves to a time. If the log has not been read so far yet, ticks follow the reading there.
func (p *Player[S]) Seek(at time.Duration) {
	extent := p.index.extent()
	p.goal, p.started, p.skipped, p.starved = min(max(at, extent.start), farthest), time.Time{}, 0, 0
	p.follow(extent)
}

// Step pauses and moves by a number of frames, back if it is negative.
func (p *Player[S]) Step(frames int) {
	p.stopAt(limit{p.index.extent().entries, max(p.cursor.frames+frames, 1), farthest})
}

func (p *Player[S]) stopAt(to limit) {
	p.fail(p.index.move(&p.cursor, to))
	p.at, p.goal, p.playing, p.skipped, p.starved = p.cursor.at, p.cursor.at, false, 0, 0
}

// Pause holds the present position.
func (p *Player[S]) Pause() { p.playing, p.goal = false, p.at }

// Play goes on from the present position, or from the start if that is the end.
func (p *Player[S]) Play() {
	if p.Status().Ended {
		p.Seek(0)
	}
	p.playing, p.started = true, time.Time{}
}

// SetSpeed sets how many seconds of the log are played in a second.
func (p *Player[S]) SetSpeed(speed float64) { p.speed, p.goal, p.started = speed, p.at, time.Time{} }

func (p *Player[S]) fail(err error) {
	if err != nil {
		p.err, p.playing = err, false
	}
}

// Status is where a player stands.
type Status struct {
	// At lies between Start and End, the times of the first frame and of the last one read so far.
	At, Start, End time.Duration
	// Frame of the Frames read so far have been played.
	Frame, Frames int
	// Untimed is set for a log with no clock, which is played at 2,000 frames a second.
	Untimed bool
	Playing bool
	Speed   float64
	// Loaded is set once the log has been read, and Ended when it has also been played to its end.
	Loaded, Ended bool
	// Skipped is the length of the last long silence that playing jumped over since the last seek.
	Skipped time.Duration
	// Err is what stopped the reading before the end of the log.
	Err error
	// Marks are in order of time, and must not be changed.
	Marks []Mark
}

// Status says where the player stands.
func (p *Player[S]) Status() Status {
	extent := p.index.extent()
	if extent.err == nil {
		extent.err = p.err
	}
	return Status{
		At: max(p.at, extent.start), Start: extent.start, End: extent.end,
		Frame: p.cursor.frames, Frames: extent.frames, Untimed: extent.untimed,
		Playing: p.playing, Speed: p.speed,
		Loaded: extent.done, Ended: extent.done && p.cursor.fed == extent.entries,
		Skipped: p.skipped, Err: extent.err, Marks: extent.marks,
	}
}
