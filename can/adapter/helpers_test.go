package adapter

import (
	"errors"
	"flag"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
)

// patience bounds every wait. It is never used up unless a test fails.
const patience = 30 * time.Second

// The tests mostly wait, so more of them run at once than there are cores.
func init() {
	testing.Init()
	_ = flag.Set("test.parallel", "8") // a -parallel on the command line comes later, and wins
}

func frame(t testing.TB, text string) *can.Frame {
	t.Helper()
	f, err := can.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return &f
}

func listen(t *testing.T, source string, o Options) *Listener {
	t.Helper()
	l, err := Listen(source, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { l.Close() })
	return l
}

func connect(t *testing.T, source string, o Options) *Conn {
	t.Helper()
	c, err := Connect(source, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.Close() })
	return c
}

func next(t *testing.T, r can.Reader) (f can.Frame) {
	t.Helper()
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		if err := r.ReadFrame(&f); err == nil {
			return f
		} else if !errors.Is(err, can.ErrQuiet) {
			t.Fatal(err)
		}
	}
	t.Fatal("no frame came")
	return f
}

func expect(t *testing.T, r can.Reader, want string) can.Frame {
	t.Helper()
	f := next(t, r)
	if f.String() != want {
		t.Fatalf("read %v, want %s", f, want)
	}
	return f
}

func write(t *testing.T, w can.Writer, text string) {
	t.Helper()
	if err := w.WriteFrame(frame(t, text)); err != nil {
		t.Fatal(err)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("never saw %s", what)
		}
	}
}

func awaitTrouble(t *testing.T, l *Listener, words string) {
	t.Helper()
	eventually(t, "the trouble "+words, func() bool { return strings.Contains(l.Status().Trouble, words) })
}

// refused asserts that an error is one line that has all the words.
func refused(t *testing.T, err error, words ...string) {
	t.Helper()
	if err == nil || strings.Contains(err.Error(), "\n") {
		t.Fatalf("got %v, want one line about %q", err, words)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q does not say %q", err, word)
		}
	}
}
