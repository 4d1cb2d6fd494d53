// Package progress draws a bar on a terminal while logs are read.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/term"

	"hvdiag/internal/plain"
)

const (
	patience  = 300 * time.Millisecond // a read that is done by then needs no bar
	redraw    = 100 * time.Millisecond
	barWidth  = 24 // cells
	usualSize = 80 // columns, of a terminal that does not say
)

// Bar shows how far one or more reads have come, together. It has no goroutine: it draws when it
// is told of progress.
type Bar struct {
	label string
	out   io.Writer // nil where nothing is to be drawn
	width int
	now   func() time.Time

	mu    sync.Mutex
	parts []float64 // of each read, the share that is done
	next  time.Time // for drawing
	drawn int       // cells on the screen
}

// New returns a bar for that many reads. It draws only if w is a terminal.
func New(w io.Writer, label string, reads int) *Bar {
	b := &Bar{
		label: plain.Text(label), width: usualSize, now: time.Now,
		parts: make([]float64, reads), next: time.Now().Add(patience),
	}
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		b.out = w
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			b.width = width
		}
	}
	return b
}

// Part returns the function through which one read tells how many bytes it has done, of a total
// that is 0 if unknown. It is nil if the bar is not shown.
func (b *Bar) Part(read int) func(done, total int64) {
	if b.out == nil {
		return nil
	}
	return func(done, total int64) {
		b.mu.Lock()
		defer b.mu.Unlock()
		if total > 0 {
			b.parts[read] = min(float64(done)/float64(total), 1)
		}
		if now := b.now(); !now.Before(b.next) {
			b.next = now.Add(redraw)
			b.draw(b.gauge(done, total))
		}
	}
}

// Done counts a read as whole, however it ended.
func (b *Bar) Done(read int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.parts[read] = 1
}

func (b *Bar) gauge(done, total int64) string {
	if total == 0 && len(b.parts) == 1 {
		return fmt.Sprintf(" %.1f MB", float64(done)/1e6)
	}
	var share float64
	for _, part := range b.parts {
		share += part / float64(len(b.parts))
	}
	return fmt.Sprintf(" [%-*s] %3.0f %%", barWidth, strings.Repeat("=", int(share*barWidth)), share*100)
}

// draw uses no escape code, so it suits any terminal. It keeps off the last column, where some wrap.
func (b *Bar) draw(gauge string) {
	line := ansi.Truncate(ansi.Truncate(b.label, max(b.width-1-len(gauge), 0), "...")+gauge, b.width-1, "")
	width := ansi.StringWidth(line)
	fmt.Fprint(b.out, "\r", line, strings.Repeat(" ", max(b.drawn-width, 0)))
	b.drawn = max(b.drawn, width)
}

// Aside takes the bar off the screen while write prints something else.
func (b *Bar) Aside(write func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.drawn > 0 {
		fmt.Fprint(b.out, "\r", strings.Repeat(" ", b.drawn), "\r")
		b.drawn = 0
	}
	write()
}

// Close takes the bar off the screen.
func (b *Bar) Close() { b.Aside(func() {}) }
