package can

import (
	"errors"
	"time"
)

// QuietAfter is about how long a live Reader waits for a frame before it returns ErrQuiet.
const QuietAfter = 10 * time.Millisecond

// ErrQuiet is what a live Reader returns when no frame came for a moment. It is no failure:
// the frame's Time holds the present on the source's clock, and the caller reads again.
// So whoever reads needs no clock and no goroutine to notice silence, and a simulated bus
// can run faster than life.
var ErrQuiet = errors.New("no frame yet")

// Reader is a source of frames. ReadFrame overwrites the frame that it is given. It returns
// io.EOF at the end of a log and ErrQuiet while a live bus is silent.
type Reader interface {
	ReadFrame(*Frame) error
}

// Writer sends or stores frames.
type Writer interface {
	WriteFrame(*Frame) error
}

// ReadWriter is a bus on which one may transmit.
type ReadWriter interface {
	Reader
	Writer
}
