package routines

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"hvdiag/can"
	"hvdiag/internal/plain"
	"hvdiag/routines/internal/scan"
)

// scanListen is how long a scan listens where it may not ask: several rounds of a car's slowest messages.
const scanListen = 15 * time.Second

// Scanned is how a scan went. What it found is in the monitor's snapshot.
type Scanned struct {
	// Stopped says why it ended before it had asked for everything, and what to do. It is empty for a whole scan.
	Stopped string
	// Notes are what else the user must know.
	Notes []string
}

// Scan asks a car through its OBD socket who it is, and reads its trouble codes and readings. It listens first, and
// sends only reads. It then reads on for the duration, or for a few seconds if that is 0. It reads the monitor itself,
// so nothing else may meanwhile, and calls say from the same goroutine. The error is that of a source that has failed.
func Scan(
	ctx context.Context, monitor Monitor, writer can.Writer, duration time.Duration, say func(string),
) (Scanned, error) {
	if writer == nil {
		return Scanned{}, errors.New("a scan transmits, and hvdiag only listens")
	}
	s := scan.New(unpolled(monitor), writer, say)
	err := s.Run(ctx, cmp.Or(duration, scan.Watch))
	var result Scanned
	_, stopped := errors.AsType[scan.Stop](err)
	_, rival := errors.AsType[scan.Rival](err)
	switch ended := errors.Is(err, io.EOF) || ctx.Err() != nil; {
	case scan.Broadcasts(err):
		s.Notes = append(s.Notes, "this vehicle has no trouble codes to ask for, so the scan is the same as a check")
		say("This vehicle broadcasts what it knows, so there is no ECU to ask. Listening")
		err = overhearFor(ctx, monitor, cmp.Or(duration, scanListen))
	case rival:
		result.Stopped = err.Error()
		say("Another tester is asking the car, so hvdiag sends nothing more. Listening to its replies")
		err = overhearFor(ctx, unpolled(monitor), cmp.Or(duration, scanListen))
	case stopped:
		result.Stopped, err = plain.Text(err.Error()), nil
	case ended && !s.Whole:
		result.Stopped, err = "it was ended before everything had been asked: let it run to its end", nil
	case ended:
		err = nil
	}
	result.Notes = s.Notes
	return result, err
}

// unpolled returns the monitor under a poller, whose requests would cross those of a scan.
// One that is under way ends first.
func unpolled(monitor Monitor) Monitor {
	if poller, ok := monitor.(*Poller); ok {
		var f can.Frame
		for poller.asking != nil {
			if err := poller.ReadFrame(&f); err != nil && !errors.Is(err, can.ErrQuiet) {
				break // the next read gives it again
			}
		}
		return poller.Monitor
	}
	return monitor
}

// overhearFor reads the bus until it has been heard for a time in all.
func overhearFor(ctx context.Context, monitor Monitor, d time.Duration) error {
	listener := scan.New(monitor, nil, nil)
	if err := listener.Wait(ctx, d-monitor.Snapshot().At); ctx.Err() == nil && !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}
