package wire

import (
	"io/fs"
	"strings"
	"testing"

	"go.bug.st/serial"
)

func TestSerialFailuresAreNamed(t *testing.T) {
	for cause, want := range map[error]string{
		fs.ErrNotExist:      "no such port COM3",
		fs.ErrPermission:    "no permission to open COM3",
		&serial.PortError{}: "COM3 is in use", // the first code is PortBusy
	} {
		if got := explainSerial("COM3", 9600, cause).Error(); !strings.Contains(got, want) {
			t.Errorf("%v gives %q", cause, got)
		}
	}
}
