// Package guest is for tests that need a kernel with SocketCAN. They are named TestGuest*, and
// .ci/guest runs them as root in an emulated machine, where can-isotp is loaded. Anywhere else
// they are skipped, so they never touch an interface of a real computer.
package guest

import (
	"fmt"
	"os"
	"os/exec"
	"sync/atomic"
	"testing"
)

var created atomic.Int32

// Require skips the test outside the guest.
func Require(t testing.TB) {
	t.Helper()
	if os.Getenv("CAN_GUEST") == "" {
		t.Skip("needs a kernel with SocketCAN: run .ci/guest")
	}
}

// VCAN creates a virtual CAN FD interface that is up until the test ends, and returns its name.
func VCAN(t testing.TB) string {
	t.Helper()
	Require(t)
	name := fmt.Sprint("vtest", created.Add(1))
	AddVCAN(t, name)
	t.Cleanup(func() { _ = exec.Command("ip", "link", "delete", name).Run() }) // the test may have
	return name
}

// AddVCAN creates again an interface from VCAN that the test has deleted.
func AddVCAN(t testing.TB, name string) {
	t.Helper()
	Link(t, "add", "dev", name, "type", "vcan")
	Link(t, "set", name, "mtu", "72")
	Link(t, "set", name, "up")
}

// Controllers returns the two emulated Kvaser cards, which share a wire and have a real driver.
// They are down, and are taken down again when the test ends.
func Controllers(t testing.TB) (first, second string) {
	t.Helper()
	Require(t)
	t.Cleanup(func() {
		Link(t, "set", "can0", "down")
		Link(t, "set", "can1", "down")
	})
	return "can0", "can1"
}

// Link runs BusyBox's "ip link".
func Link(t testing.TB, args ...string) {
	t.Helper()
	Require(t)
	if output, err := exec.Command("ip", append([]string{"link"}, args...)...).CombinedOutput(); err != nil {
		t.Fatalf("ip link %v: %v: %s", args, err, output)
	}
}
