package candump

import (
	"bytes"

	"hvdiag/replay/internal/text"
)

// isStump reports whether a log's first line has lost its start, as it does when a terminal begins
// to capture. What is left may pass for a frame with no time, on a bus that does not exist.
func isStump(line []byte, file text.File) bool {
	stamp, words := cutStamp(line)
	if stamp != nil {
		return false
	}
	name, passed := words.Next(), false
	for next := range file.Ahead {
		if passed && isAnyFrame(next) {
			stamp, words := cutStamp(next)
			other := words.Next()
			lostIndent := line[0] != ' ' && next[0] == ' '
			return stamp != nil || lostIndent && len(other) > len(name) && bytes.HasSuffix(other, name)
		}
		passed = passed || bytes.Equal(next, line)
	}
	return false
}

func isAnyFrame(line []byte) bool {
	return text.IsFrame(line, &logParser{file: text.Trial()}) ||
		text.IsFrame(line, &emulatorParser{file: text.Trial()}) ||
		text.IsFrame(line, &screenParser{file: text.Trial()})
}
