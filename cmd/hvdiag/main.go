// Command hvdiag tells a technician why an electric vehicle's high-voltage system will not come
// up, and what to do next. Each subcommand is one file here, which registers itself.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// windDown is how long a command has, after Ctrl-C, before another one kills it: time enough for
// a routine to send its stop, however impatient the user.
const windDown = 10 * time.Second

func main() {
	os.Exit(int(finish(os.Stderr, newRoot().ExecuteContext(untilSignal()))))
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
