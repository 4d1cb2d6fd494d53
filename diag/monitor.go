package diag

import (
	"errors"
	"sync"

	"hvdiag/can"
)

// Monitor is a can.Reader that feeds an engine with all that is read through it. One goroutine
// reads; any may take snapshots.
type Monitor struct {
	source can.Reader
	mu     sync.Mutex
	engine *Engine
}

// NewMonitor takes an engine over.
func NewMonitor(source can.Reader, engine *Engine) *Monitor {
	return &Monitor{source: source, engine: engine}
}

// ReadFrame reads from the source, and tells the engine of the frame or of the silence.
func (m *Monitor) ReadFrame(f *can.Frame) error {
	err := m.source.ReadFrame(f)
	m.mu.Lock()
	defer m.mu.Unlock()
	switch {
	case err == nil:
		m.engine.Feed(f)
	case errors.Is(err, can.ErrQuiet):
		m.engine.Advance(f.Time)
	}
	return err
}

// Snapshot returns the engine's.
func (m *Monitor) Snapshot() *Snapshot {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.engine.Snapshot()
}
