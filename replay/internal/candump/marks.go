package candump

import (
	"bytes"

	"hvdiag/replay/internal/text"
)

// secondsWidth is how many digits candump pads the seconds to.
const secondsWidth = 10

// mark is what a line says by having more zeros before its time than candump writes. Its value is
// their number. Other tools read the same time, while at a comment Wireshark and python-can stop.
type mark int

const (
	afterLoss mark = 1 << iota // frames were lost before this one
	simulated                  // the first frame of a simulated log
	allMarks  = afterLoss | simulated
)

// markOf returns the marks on a time, and whether it is padded as candump pads or is marked.
func markOf(stamp []byte) (m mark, padded bool) {
	m = mark(bytes.IndexByte(stamp, '.') - secondsWidth)
	if m < 0 || m > allMarks || len(bytes.TrimLeft(stamp[:m], "0")) > 0 {
		return 0, false
	}
	return m, true
}

// opensSimulated reports whether the first frame has that mark. If the next is as wide, the zeros
// are only the writer's habit.
func opensSimulated(file text.File) (marked bool) {
	for line := range file.Ahead {
		stamp, _ := cutStamp(line)
		m, padded := markOf(stamp)
		if marked {
			return padded && m&simulated == 0
		}
		if marked = m&simulated != 0; !marked {
			break
		}
	}
	return marked
}
