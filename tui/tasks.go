package tui

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// tasks runs what must not hold up the screen. A panic in one is held back until the terminal has been restored.
type tasks struct {
	// crashed, if set, is called after a panic.
	crashed func()
	crash   atomic.Pointer[string]
	running sync.WaitGroup
}

// start runs a task that the end of the program need not wait for.
func (t *tasks) start(task func()) { go t.run(task) }

// read reads a session's source until that is closed.
func (t *tasks) read(s *session) { t.running.Go(func() { t.run(s.read) }) }

func (t *tasks) run(task func()) {
	defer func() {
		if r := recover(); r != nil {
			crash := fmt.Sprintf("%v\n\n%s", r, debug.Stack())
			if t.crash.CompareAndSwap(nil, &crash) && t.crashed != nil {
				t.crashed()
			}
		}
	}()
	task()
}

// finish waits for the reading to end, and passes on a panic.
func (t *tasks) finish() {
	t.running.Wait()
	if crash := t.crash.Load(); crash != nil {
		panic(*crash)
	}
}
