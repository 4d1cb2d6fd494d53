package routines

import (
	"bytes"
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"

	"hvdiag/can/isotp"
)

// Key works out the key for an ECU's seed at a security level. Its errors must not hold the key.
type Key func(ctx context.Context, level byte, seed []byte) ([]byte, error)

// keyLimit is how long a key program may take. Ours: it may have to ask a server.
const keyLimit = 30 * time.Second

// KeyCommand returns a Key that runs the user's own program, without a shell. The program gets
// the level in hex as its argument and the seed in hex on standard input, and prints the key in hex.
func KeyCommand(program string) (Key, error) {
	path, err := exec.LookPath(program)
	if err != nil {
		return nil, fmt.Errorf("cannot run the key command %q: give the path of one executable file, "+
			"with no arguments, such as ./key", program)
	}
	return func(ctx context.Context, level byte, seed []byte) ([]byte, error) {
		ctx, cancel := context.WithTimeout(ctx, keyLimit)
		defer cancel()
		var out keyOutput
		cmd := exec.CommandContext(ctx, path, fmt.Sprintf("%02X", level))
		cmd.Stdin, cmd.Stdout, cmd.WaitDelay = strings.NewReader(fmt.Sprintf("%X\n", seed)), &out, time.Second
		if err := cmd.Run(); err != nil && !errors.Is(err, exec.ErrWaitDelay) {
			if errors.Is(ctx.Err(), context.DeadlineExceeded) {
				err = fmt.Errorf("no key in %s", spell(keyLimit))
			}
			return nil, fmt.Errorf("the key command failed (%w), so no key was tried: run it by hand to see why", err)
		}
		return parseKey(out.text)
	}, nil
}

func parseKey(text []byte) ([]byte, error) {
	digits := bytes.TrimPrefix(bytes.ToLower(bytes.Join(bytes.Fields(text), nil)), []byte("0x"))
	key, err := hex.AppendDecode(nil, digits)
	if err != nil || len(key) == 0 || len(key) > isotp.MaxLength-2 {
		return nil, errors.New("the key command printed no key, so none was tried: " +
			"it must print hex digits and nothing else")
	}
	return key, nil
}

// keyOutput is a buffer that refuses more than any key could need.
type keyOutput struct{ text []byte }

func (o *keyOutput) Write(p []byte) (int, error) {
	if len(o.text)+len(p) > 4*isotp.MaxLength {
		return 0, errors.New("far too much output")
	}
	o.text = append(o.text, p...)
	return len(p), nil
}

// key gets the key for a seed, and keeps up with the bus while the user's program takes its time.
func (d *dialogue) key(ctx context.Context, level byte, seed []byte) (key []byte, err error) {
	program, cancel := context.WithCancel(ctx)
	defer cancel()
	done := make(chan struct{})
	go func() {
		defer close(done)
		key, err = d.run.runner.key(d.run.binding)(program, level, seed)
	}()
	tick := time.NewTicker(2 * samplePeriod)
	defer tick.Stop()
	for d.yield(); ; {
		select {
		case <-done:
			return key, cmp.Or(context.Cause(ctx), err)
		case <-tick.C:
			if failure := cmp.Or(d.run.bus.CatchUp(), d.keepAlive(ctx)); failure != nil {
				cancel()
				<-done
				return nil, failure
			}
		}
	}
}
