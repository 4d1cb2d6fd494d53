// Package feed reads a source on a goroutine of its own, and lets the screen sample what has
// come of it. No frame ever reaches the screen's goroutine.
package feed

import (
	"context"
	"errors"
	"io"
	"sync/atomic"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/prose"
	"hvdiag/routines"
)

// Live diagnoses a bus that cannot be paused: an adapter or the simulator.
type Live struct {
	frames   can.Reader
	engine   diag.Options
	routines routines.Options

	current atomic.Pointer[diagnosis]
	// tasks are done between two frames, since only one goroutine may read the bus.
	tasks           chan func()
	closing, closed chan struct{}
	end             atomic.Pointer[error]
}

// diagnosis is all that is known of one car.
type diagnosis struct {
	monitor routines.Monitor
	runner  *routines.Runner
	// cutShort is set from a scan that stopped early, until a whole one.
	cutShort atomic.Bool
}

// NewLive returns a feed. Nothing is read until Read is called.
func NewLive(frames can.Reader, engine diag.Options, options routines.Options) (*Live, error) {
	l := &Live{frames: frames, engine: engine, routines: options,
		tasks: make(chan func(), 1), closing: make(chan struct{}), closed: make(chan struct{})}
	return l, l.begin()
}

func (l *Live) begin() error {
	engine, err := diag.New(l.engine)
	if err != nil {
		return err
	}
	var monitor routines.Monitor = diag.NewMonitor(l.frames, engine)
	if l.routines.Writer != nil {
		monitor = routines.NewPoller(monitor, l.routines.Writer)
	}
	l.current.Store(&diagnosis{monitor: monitor, runner: routines.NewRunner(monitor, l.routines)})
	return nil
}

// Read reads the bus and runs the routines, until Close.
func (l *Live) Read() {
	defer close(l.closed)
	var frame can.Frame
	for {
		if l.end.Load() == nil && len(l.tasks) == 0 && !isClosed(l.closing) {
			if err := l.current.Load().monitor.ReadFrame(&frame); err != nil && !errors.Is(err, can.ErrQuiet) {
				l.finish(err)
			}
			continue
		}
		select {
		case task := <-l.tasks:
			task()
		case <-l.closing:
			return
		}
	}
}

func (l *Live) finish(err error) {
	if errors.Is(err, io.EOF) {
		err = nil
	}
	l.end.Store(&err)
}

// Close waits for Read to return. A Run must have been stopped first, and may take a moment to end.
func (l *Live) Close() {
	close(l.closing)
	<-l.closed
}

// Snapshot is the diagnosis as it stands. After a scan that stopped early it is no pass.
func (l *Live) Snapshot() *diag.Snapshot {
	d := l.current.Load()
	s := d.monitor.Snapshot()
	if d.cutShort.Load() && s.Verdict != diag.Fail {
		doubted := *s
		doubted.Verdict = diag.Inconclusive
		return &doubted
	}
	return s
}

// Runner judges guards. To run a routine, use Start.
func (l *Live) Runner() *routines.Runner { return l.current.Load().runner }

// Ended reports whether the source has ended, and if it failed, why.
func (l *Live) Ended() (bool, error) {
	if err := l.end.Load(); err != nil {
		return true, *err
	}
	return false, nil
}

// Restart makes a change to the source between two frames, and forgets all that came before.
// No Run may be under way.
func (l *Live) Restart(change func() error) error {
	done := make(chan error, 1)
	l.tasks <- func() {
		err := change()
		if err == nil {
			err = l.begin()
		}
		done <- err
	}
	select {
	case err := <-done:
		return err
	case <-l.closed:
		return io.ErrClosedPipe
	}
}

// Run is a routine that has been started.
type Run struct {
	// Stop ends it. One that holds then sends its stop, before it has a Result.
	Stop     context.CancelFunc
	progress atomic.Pointer[routines.Progress]
	result   atomic.Pointer[routines.Result]
}

// Start runs a routine until it ends or ctx does. No other Run may be under way.
func (l *Live) Start(ctx context.Context, request routines.Request) *Run {
	return l.start(ctx, func(ctx context.Context, tell func(routines.Progress)) routines.Result {
		return l.Runner().Run(ctx, request, tell)
	})
}

// Scan is Start for a scan. Its outcome is Proved if it was whole, and its summary has what the user must know.
func (l *Live) Scan(ctx context.Context) *Run {
	return l.start(ctx, func(ctx context.Context, tell func(routines.Progress)) routines.Result {
		say := func(text string) { tell(routines.Progress{Text: text}) }
		scanned, err := routines.Scan(ctx, l.current.Load().monitor, l.routines.Writer, 0, say)
		result, notes := routines.Result{Outcome: routines.Proved}, scanned.Notes
		if err != nil {
			scanned.Stopped = err.Error()
		}
		if l.current.Load().cutShort.Store(scanned.Stopped != ""); scanned.Stopped != "" {
			result.Outcome, notes = routines.Failed, append([]string{scanned.Stopped}, notes...)
		}
		for _, note := range notes {
			result.Summary += prose.Capital(note) + ". "
		}
		return result
	})
}

func (l *Live) start(ctx context.Context, task func(context.Context, func(routines.Progress)) routines.Result) *Run {
	ctx, stop := context.WithCancel(ctx)
	run := &Run{Stop: stop}
	run.progress.Store(&routines.Progress{})
	l.tasks <- func() {
		defer stop()
		result := task(ctx, func(p routines.Progress) { run.progress.Store(&p) })
		run.result.Store(&result)
	}
	return run
}

// Progress is the latest that the run has told.
func (r *Run) Progress() routines.Progress { return *r.progress.Load() }

// Result is nil until the run has ended.
func (r *Run) Result() *routines.Result { return r.result.Load() }

func isClosed(c chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}
