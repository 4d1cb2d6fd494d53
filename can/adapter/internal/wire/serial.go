package wire

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime"

	"go.bug.st/serial"

	"hvdiag/can"
)

// Serial is how a protocol wants its serial port set, beyond 8N1 with no flow control.
type Serial struct {
	Baud     int
	LinesLow bool // DTR and RTS
}

func (s Serial) open(name string) (serial.Port, error) {
	mode := serial.Mode{BaudRate: s.Baud}
	if s.LinesLow {
		mode.InitialStatusBits = &serial.ModemOutputBits{}
	}
	port, err := serial.Open(name, &mode)
	if s.LinesLow && hasCode(err, serial.InvalidSerialPort) {
		// Bluetooth ports and pseudo-terminals have no such lines.
		port, err = serial.Open(name, &serial.Mode{BaudRate: s.Baud})
	}
	if err != nil {
		return nil, explainSerial(name, s.Baud, err)
	}
	if err := errors.Join(port.SetReadTimeout(can.QuietAfter), port.ResetInputBuffer()); err != nil {
		port.Close()
		return nil, explainSerial(name, s.Baud, err)
	}
	return port, nil
}

func explainSerial(name string, baud int, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist), hasCode(err, serial.PortNotFound):
		return fmt.Errorf("no such port %s: plug the adapter in, and see `hvdiag ports` for its name", name)
	case errors.Is(err, fs.ErrPermission), hasCode(err, serial.PermissionDenied):
		cure := "ask for access to it"
		if runtime.GOOS == "linux" {
			cure = "join the group that owns it (often `sudo usermod -aG dialout $USER`) and log in again"
		}
		return fmt.Errorf("no permission to open %s: %s", name, cure)
	case hasCode(err, serial.PortBusy):
		return fmt.Errorf("%s is in use: close the other program that has it open", name)
	case hasCode(err, serial.InvalidSerialPort), hasCode(err, serial.InvalidSpeed):
		return fmt.Errorf("%s is not a serial port that runs at %d baud: see `hvdiag ports`", name, baud)
	}
	return fmt.Errorf("cannot open %s (%w): see `hvdiag ports`", name, err)
}

func hasCode(err error, code serial.PortErrorCode) bool {
	portErr, ok := errors.AsType[*serial.PortError](err)
	return ok && portErr.Code() == code
}
