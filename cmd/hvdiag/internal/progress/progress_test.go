package progress

import (
	"strings"
	"testing"
	"time"
)

// shown returns a bar that draws as on a terminal, and a way to let time pass.
func shown(out *strings.Builder, label string, reads int) (bar *Bar, wait func(time.Duration)) {
	now := time.Unix(0, 0)
	bar = New(out, label, reads)
	bar.out, bar.now, bar.next = out, func() time.Time { return now }, now.Add(patience)
	return bar, func(d time.Duration) { now = now.Add(d) }
}

func TestAQuickReadDrawsNothing(t *testing.T) {
	var out strings.Builder
	bar, _ := shown(&out, "a.log", 1)
	bar.Part(0)(1, 2)
	if bar.Close(); out.Len() > 0 {
		t.Errorf("drew %q", out.String())
	}
	if New(&out, "a.log", 1).Part(0) != nil {
		t.Error("a bar is shown on what is no terminal")
	}
}

func TestALongReadIsDrawnAndWiped(t *testing.T) {
	var out strings.Builder
	bar, wait := shown(&out, "\x1b[2J"+strings.Repeat("long ", 30), 2)
	bar.Done(0)
	wait(time.Second)
	bar.Part(1)(50, 100)
	bar.Part(1)(60, 100) // too soon after
	bar.Close()
	lines := strings.Split(out.String(), "\r")
	if len(lines) != 4 || len(lines[1]) != usualSize-1 || !strings.HasSuffix(lines[1], "[==================      ]  75 %") ||
		strings.Contains(lines[1], "\x1b") || lines[2] != strings.Repeat(" ", usualSize-1) {
		t.Errorf("drew %q", lines)
	}
}

func TestAPipeShowsItsBytes(t *testing.T) {
	var out strings.Builder
	bar, wait := shown(&out, "standard input", 1)
	wait(time.Second)
	if bar.Part(0)(12_300_000, 0); out.String() != "\rstandard input 12.3 MB" {
		t.Errorf("drew %q", out.String())
	}
}
