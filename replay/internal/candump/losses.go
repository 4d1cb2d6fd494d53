package candump

import (
	"math"

	"hvdiag/replay/internal/text"
)

// losses counts the frames that the log says were lost, until the next frame can carry them.
type losses uint32

// note takes the count from a line that reports a loss. For any other line it returns err.
func (l *losses) note(line []byte, err error) error {
	words := text.Words(line)
	var count []byte
	if first := words.Next(); text.Is(first, "dropcount:") && words.Take("dropped") {
		count = words.Next()
	} else if len(first) > 0 && first[0] == '[' && text.Is(text.Trim(words), "can frames not printed]") {
		count = first[1:]
	}
	n, ok := text.Uint(count, 10)
	if !ok {
		return err
	}
	*l = losses(min(uint64(*l)+uint64(n), math.MaxUint32))
	return text.ErrNoFrame
}

func (l *losses) take() uint32 {
	n := *l
	*l = 0
	return uint32(n)
}

// firstFrame returns the line or, if that reports a loss, the next that does not.
func firstFrame(line []byte, file text.File) []byte {
	for next := range file.Ahead {
		if new(losses).note(next, nil) == nil {
			return next
		}
	}
	return line
}
