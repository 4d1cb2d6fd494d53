package player

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
)

// tally is a state that depends on every field of every frame, and on their order.
type tally struct {
	hash           uint64
	frames, alarms int
	now, last      time.Duration
	begun          bool
}

const alarmID = 0x666

func (s *tally) Feed(f *can.Frame) {
	s.Advance(f.Time)
	s.mix(uint64(f.ID), uint64(f.Lost), uint64(f.Bus), uint64(f.Flags), uint64(f.Len))
	for _, b := range f.Payload() {
		s.mix(uint64(b))
	}
	if s.frames++; f.ID == alarmID {
		s.alarms++
	}
}

func (s *tally) Advance(t time.Duration) {
	if s.begun {
		s.now += max(0, t-s.last)
	}
	s.last, s.begun = t, true
	s.mix(uint64(t))
}

func (s *tally) mix(values ...uint64) {
	for _, v := range values {
		s.hash = (s.hash ^ v) * 1099511628211
	}
}

func (s *tally) Now() time.Duration { return s.now }
func (s *tally) Clone() *tally      { c := *s; return &c }

// script is a log in memory.
type script struct {
	entries []entry
	end     error
}

func (s *script) ReadFrame(f *can.Frame) error {
	if len(s.entries) == 0 {
		return s.end
	}
	e := s.entries[0]
	if *f, s.entries = e.frame, s.entries[1:]; e.quiet {
		return can.ErrQuiet
	}
	return nil
}

func newPlayer(t *testing.T) *Player[*tally] {
	p := New(&tally{}, func(s *tally) int64 { return int64(s.alarms) })
	t.Cleanup(func() { p.Close() })
	return p
}

func loaded(t *testing.T, entries []entry) *Player[*tally] {
	p := newPlayer(t)
	p.Load(&script{entries, io.EOF})
	return p
}

// steady returns a frame every millisecond, with alarms at some of them.
func steady(count int, alarms ...int) []entry {
	entries := make([]entry, count)
	for i := range entries {
		entries[i].frame = can.Frame{Time: time.Hour + time.Duration(i)*time.Millisecond, ID: 1, Len: 1}
	}
	for _, i := range alarms {
		entries[i].frame.ID = alarmID
	}
	return entries
}

// rough returns every kind of entry, with times that repeat, jump and step back.
func rough(random *rand.Rand, count int) []entry {
	entries, now := make([]entry, count), 1_700_000_000*time.Second
	for i := range entries {
		f := &entries[i].frame
		now += time.Duration(random.IntN(3)) * 217 * time.Microsecond
		*f = can.Frame{ID: random.Uint32N(0x600), Len: 8}
		switch random.IntN(2000) {
		case 0:
			now -= time.Duration(random.Int64N(int64(time.Minute)))
		case 1:
			now += time.Duration(random.Int64N(int64(shortGap / 2)))
		case 2:
			f.ID = alarmID
		case 3:
			f.Flags, f.Len, f.ID, f.Bus = can.FD|can.Extended, 64, can.MaxExtendedID, 300
		case 4:
			f.Flags, f.Lost = can.Remote, random.Uint32()
		case 5:
			entries[i].quiet = i > 0
		}
		f.Time = now
		for j := range f.Payload() {
			f.Data[j] = byte(random.Uint32())
		}
	}
	return entries
}

func TestEveryMoveGivesTheStateOfPlayingFromTheStart(t *testing.T) {
	for seed, count := range []int{1, blockEntries, blockEntries + 1, 30_000, (maxCheckpoints + 9) * blockEntries} {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		entries := rough(random, count)
		states := make([]tally, count+1)
		for i, e := range entries {
			if states[i+1] = states[i]; e.quiet {
				states[i+1].Advance(e.frame.Time)
			} else {
				states[i+1].Feed(&e.frame)
			}
		}
		p, clock := loaded(t, entries), time.Now()
		if n := len(p.index.checkpoints); n > maxCheckpoints {
			t.Errorf("%d checkpoints", n)
		}
		if last, err := p.Last(); err != nil || *last != states[count] {
			t.Errorf("the last state is %+v (%v), want %+v", *last, err, states[count])
		}
		for range 120 {
			whole := false
			switch random.IntN(6) {
			case 0:
				p.Step(random.IntN(7) - 3)
			case 1:
				p.Next()
			case 2:
				p.Previous()
			case 3:
				p.Play()
				p.Tick(clock)
				p.Tick(clock.Add(time.Duration(random.IntN(3000)) * time.Millisecond))
				whole = true
			default:
				p.Seek(time.Duration(random.Int64N(int64(states[count].now+2*time.Second))) - time.Second)
				whole = true
			}
			fed, at := p.cursor.fed, p.Status().At
			if *p.State() != states[fed] || states[fed].now > at || whole && fed < count && states[fed+1].now <= at {
				t.Fatalf("%d entries: at %v after %d, the state is %+v, want %+v", count, at, fed, *p.State(),
					states[fed])
			}
		}
	}
}

func TestPlayingIsPacedFromItsStart(t *testing.T) {
	p, start := loaded(t, steady(10_001)), time.Now()
	expect := func(after time.Duration, frames int) {
		t.Helper()
		if p.Tick(start.Add(after)); p.State().frames != frames {
			t.Fatalf("after %v: %d frames, want %d", after, p.State().frames, frames)
		}
	}
	for i := range 1000 {
		p.Tick(start.Add(time.Duration(i) * 999_999))
	}
	expect(time.Second, 1001)
	p.Pause()
	expect(time.Minute, 1001)
	p.SetSpeed(4)
	p.Play()
	expect(2*time.Minute, 1001)
	expect(2*time.Minute+time.Second, 5001)
	expect(time.Hour, 10_001)
	if s := p.Status(); s.Playing || !s.Ended || s.At != 10*time.Second {
		t.Errorf("at the end: %+v", s)
	}
	p.Play()
	expect(time.Hour, 1)
}

func TestJumpsStopOnTheVeryFrame(t *testing.T) {
	alarms := []int{0, 700, 701, 710, 9000, 19_999}
	p := loaded(t, steady(20_000, alarms...))
	for _, alarm := range alarms {
		before, ok := p.Next()
		if !ok || before.frames != alarm || p.State().frames != alarm+1 || p.Status().Playing {
			t.Fatalf("next: %v, at frame %d, want %d", ok, p.State().frames, alarm+1)
		}
	}
	if _, ok := p.Next(); ok {
		t.Error("found an alarm after the last")
	}
	for i := len(alarms) - 2; i >= 0; i-- {
		if _, ok := p.Previous(); !ok || p.State().frames != alarms[i]+1 {
			t.Fatalf("previous: %v, at frame %d, want %d", ok, p.State().frames, alarms[i]+1)
		}
	}
	if _, ok := p.Previous(); ok {
		t.Error("found an alarm before the first")
	}
}

func TestALongGapAgesTheStateAndIsThenSkipped(t *testing.T) {
	entries := steady(3)
	entries[1].frame.Time += time.Hour
	entries[2].frame.Time += time.Hour
	p, start := loaded(t, entries), time.Now()
	p.Tick(start)
	if p.Tick(start.Add(3 * time.Second)); p.State().now != 3*time.Second || p.State().frames != 1 {
		t.Errorf("in the gap: %+v", p.State())
	}
	p.Tick(start.Add(longGap + time.Second))
	if s := p.Status(); s.Frame != 2 || s.Skipped != time.Hour+time.Millisecond {
		t.Errorf("after the gap: %+v", s)
	}
}

func TestALogWithNoTimesIsPlayedByFrames(t *testing.T) {
	entries := steady(5000)
	for i := range entries {
		entries[i].frame.Time, entries[i].frame.Flags = 0, can.Untimed
	}
	p, start := loaded(t, entries), time.Now()
	p.Tick(start)
	p.Tick(start.Add(time.Second))
	if s := p.Status(); !s.Untimed || s.Frame != 2001 || p.State().now != 0 {
		t.Errorf("%+v", s)
	}
}

func TestPlayingBeginsAtTheFirstFrame(t *testing.T) {
	entries := steady(9000)
	for i := range 8000 {
		entries[i].quiet = true
	}
	p := loaded(t, entries)
	p.Tick(time.Now())
	p.Step(-5)
	if s := p.Status(); s.Start != 8*time.Second || s.At != s.Start || s.Frame != 1 || s.Frames != 1000 {
		t.Errorf("%+v", s)
	}
}

// pipe hands over frames one by one, and says when it is asked for the next.
type pipe struct {
	frames chan can.Frame
	asked  chan struct{}
}

func (p pipe) ReadFrame(f *can.Frame) (err error) {
	p.asked <- struct{}{}
	ok := false
	if *f, ok = <-p.frames; !ok {
		return io.EOF
	}
	return nil
}

func TestAPipeIsPlayedAsItComesAndAgesWhenItStalls(t *testing.T) {
	p, in, start := newPlayer(t), pipe{make(chan can.Frame), make(chan struct{})}, time.Now()
	go p.Load(in)
	defer close(in.frames)
	<-in.asked
	p.Seek(farthest)
	for i, e := range steady(blockEntries + 10) {
		in.frames <- e.frame
		<-in.asked
		if i%1000 == 0 || i >= blockEntries-2 {
			if p.Tick(start); p.State().frames != i+1 {
				t.Fatalf("%d frames shown of %d", p.State().frames, i+1)
			}
		}
	}
	end := p.State().now
	if p.Tick(start.Add(time.Minute)); p.State().now != end+time.Minute || p.Status().Ended {
		t.Errorf("a minute later the state is at %v", p.State().now-end)
	}
}

func TestWhatWasReadBeforeAnErrorIsPlayed(t *testing.T) {
	p, broken := newPlayer(t), errors.New("broken")
	p.Load(&script{steady(10), broken})
	p.Seek(time.Hour)
	if s := p.Status(); !errors.Is(s.Err, broken) || s.Frame != 10 || !s.Ended {
		t.Errorf("%+v", s)
	}
}

func setTemp(t *testing.T, folder string) {
	t.Setenv("TMPDIR", folder)
	t.Setenv("TMP", folder)
}

func TestNoRoomForTheSpoolIsNamed(t *testing.T) {
	setTemp(t, filepath.Join(t.TempDir(), "absent"))
	p := loaded(t, steady(2*blockEntries))
	p.Seek(time.Hour)
	if s := p.Status(); s.Err == nil || !strings.Contains(s.Err.Error(), "TMPDIR") || s.Frame != blockEntries {
		t.Errorf("%+v", s)
	}
}

func TestNothingIsLeftOnDisk(t *testing.T) {
	folder := t.TempDir()
	setTemp(t, folder)
	if err := loaded(t, steady(2*blockEntries)).Close(); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}
