// Command hvdiag tells a technician why an electric vehicle's high-voltage system will not come
// up, and what to do next. Each subcommand is one file here, which registers itself.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"
)

// windDown is how long a command has, after Ctrl-C, before another one kills it: time enough for
// a routine to send its stop, however impatient the user.
const windDown = 10 * time.Second

func main() {
	putOffFirstCollection()
	os.Exit(int(finish(os.Stderr, newRoot().ExecuteContext(untilSignal()))))
}

// putOffFirstCollection lets a short log be checked with no garbage collection, which would take a quarter of its
// time. From the first collection on, the heap is kept as small as usual.
func putOffFirstCollection() {
	const firstPercent = 300
	usual := debug.SetGCPercent(firstPercent)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
	if usual < 0 { // GOGC=off
		debug.SetGCPercent(usual)
	}
}

// untilSignal returns a context that ends on Ctrl-C, SIGTERM or the loss of the terminal.
func untilSignal() context.Context {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, restore := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, func() { time.AfterFunc(windDown, restore) })
	return ctx
}
