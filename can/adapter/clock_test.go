package adapter

import (
	"math/rand/v2"
	"testing"
	"time"

	"hvdiag/can/adapter/internal/device"
)

const (
	ms    = time.Millisecond
	today = 1_700_000_000 * time.Second
)

func minuteStamp(at time.Duration) device.Stamp {
	return device.Stamp{Valid: true, Time: at % time.Minute, Wrap: time.Minute}
}

func TestClockKeepsTheSpacingOfABatch(t *testing.T) {
	c := clock{batch: 60 * ms}
	first := c.frame(today, minuteStamp(59_990*ms))
	for i := range time.Duration(100) {
		arrival := today + (i+1)/20*20*ms
		c.quiet(arrival)
		if got := c.frame(arrival, minuteStamp((59_991+i)*ms)) - first; got != (i+1)*ms {
			t.Fatalf("frame %d is at %v", i+1, got)
		}
	}
}

func TestClockCountsTheWrapsOfALongSilence(t *testing.T) {
	var c clock
	first := c.frame(today, minuteStamp(5*time.Second))
	if got := c.frame(today+190*time.Second+3*ms, minuteStamp(195*time.Second)) - first; got != 190*time.Second {
		t.Errorf("the frames are %v apart", got)
	}
}

func TestClockIgnoresAnAdapterThatIsSetOrRestarts(t *testing.T) {
	for _, jump := range []time.Duration{time.Hour, -time.Hour} {
		var c clock
		c.frame(today, device.Stamp{Valid: true, Time: 2 * time.Hour})
		if got := c.frame(today+10*ms, device.Stamp{Valid: true, Time: 2*time.Hour + jump}); got != today+10*ms {
			t.Errorf("after a jump of %v the frame is at %v", jump, got-today)
		}
	}
}

func TestClockTakesTheKernelsTimeAsItIs(t *testing.T) {
	var c clock
	if got := c.frame(today+30*ms, device.Stamp{Valid: true, Time: today}); got != today {
		t.Errorf("the frame is %v late", got-today)
	}
}

func TestClockStretchesOneIntervalAfterAStall(t *testing.T) {
	c := clock{batch: 60 * ms}
	c.frame(today, minuteStamp(0))
	last := c.quiet(today + 400*ms)
	for i := range time.Duration(40) {
		got := c.frame(today+400*ms, minuteStamp((i+1)*10*ms))
		if got-last != min(i, 1)*10*ms {
			t.Fatalf("frame %d of the backlog is %v after the last", i, got-last)
		}
		last = got
	}
}

func TestClockRunsOnAfterFramesThatCameFasterThanLife(t *testing.T) {
	var c clock
	for i := range time.Duration(31) {
		if got := c.frame(today, minuteStamp(i*time.Second)); got != today+i*time.Second {
			t.Fatalf("frame %d is at %v", i, got-today)
		}
	}
	if got := c.quiet(today + 3*time.Second); got != today+32*time.Second {
		t.Errorf("3 s later it is %v", got-today)
	}
}

// An hour of frames every 10 ms, from crystals good and bad, over a link with jitter and stalls.
func TestClockFollowsTheHostAndNeverStepsBack(t *testing.T) {
	for _, ppm := range []time.Duration{-5000, -100, 0, 100, 5000} {
		random := rand.New(rand.NewPCG(1, uint64(ppm)))
		c := clock{batch: 60 * ms}
		var arrival, last time.Duration
		exact := 0
		const frames = 360_000
		for i := range time.Duration(frames) {
			sent := i * 10 * ms
			delay := time.Duration(random.Int64N(int64(20 * ms)))
			if random.IntN(20_000) == 0 {
				delay = time.Duration(random.Int64N(int64(5 * time.Second)))
			}
			arrival = max(arrival, today+sent+delay)
			quiet := c.quiet(arrival)
			got := c.frame(arrival, minuteStamp(sent+sent/1e6*ppm))
			if quiet < last || got < quiet || (got-arrival).Abs() > maxLead+100*ms {
				t.Fatalf("%d ppm, at %v: %v after the last, and %v from the host", ppm, sent, got-last, got-arrival)
			}
			if (got - last - 10*ms).Abs() < 200*time.Microsecond {
				exact++
			}
			last = got
		}
		if exact < frames*98/100 {
			t.Errorf("%d ppm: only %d of %d intervals are within 2 %%", ppm, exact, frames)
		}
	}
}
