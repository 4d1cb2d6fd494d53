package fake

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"hvdiag/can"
)

// Hardware is the adapter behind one of the fake vendor libraries in can/adapter/testdata/libraries.
// They reach it as they would a socketcand server; hardware.h has the few messages that they add.
type Hardware struct {
	// Variable is where the library looks for the port.
	Variable string
	// Model is one that the library's first comment names, or "" for one without faults.
	Model string
	// EverActive tells whether the controller has acknowledged at any time.
	EverActive bool

	Socketcand
}

// Libraries is the folder of what .ci/windows or .ci/macos has built, or "" without them.
var Libraries = os.Getenv("FAKE_LIBRARIES")

// turns has a mutex for each library, which has room for one adapter.
var turns sync.Map

// Behind plugs an adapter into its library until the test ends.
func Behind(t testing.TB, h *Hardware) *Bench {
	t.Helper()
	turn, _ := turns.LoadOrStore(h.Variable, new(sync.Mutex))
	turn.(*sync.Mutex).Lock()
	t.Cleanup(func() {
		os.Unsetenv(h.Variable)
		time.Sleep(100 * time.Millisecond) // for the library to see that it is unplugged
		turn.(*sync.Mutex).Unlock()
	})
	b := New(t, "tcp", h)
	_, port, _ := strings.Cut(b.Address, ":")
	os.Setenv(h.Variable, port)
	return b
}

func (h *Hardware) boot(b *Board) {
	h.Board, h.line = b, line{}
	b.Print("< hi " + h.Model + " >")
}

func (h *Hardware) input(b []byte) {
	message := string(h.text)
	switch {
	case b[0] != '>':
		h.Socketcand.input(b)
		return
	case strings.HasPrefix(message, "< controller"):
		_, _ = fmt.Sscanf(message, "< controller %t %t %d", &h.Open, &h.Active, &h.Bitrate)
		h.EverActive = h.EverActive || h.Active
	case message != "< rawmode ":
		h.Socketcand.input(b)
		return
	}
	h.line = line{}
	h.Print("< ok >")
}

func (h *Hardware) hear(f can.Frame) {
	if f.Is(can.Remote) {
		h.Print(fmt.Sprintf("< remote %s 0.0 %d >", f.AppendID(nil), f.Len))
	} else {
		h.Socketcand.hear(f)
	}
}
