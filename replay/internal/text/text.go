// Package text reads the log formats that are made of lines. It turns bytes into lines, finds the
// format, counts bad lines and notices a cut, so that a format has only to parse one line.
package text

import (
	"errors"
	"iter"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

// Format is one format made of lines.
type Format struct {
	// Name is what reports call the format.
	Name string
	// Detect returns a parser if the line, which is tidy, opens a log of this format, and else
	// nil. The parser is then given that same line first.
	Detect func(line []byte, file File) Parser
	// Lacks, if set, says what keeps a line from being the format's header, or "" if it is far
	// from one. It explains a file that no format knows.
	Lacks func(line []byte) string
}

// File is what a format knows of its file besides the line in hand.
type File struct {
	*format.Notes
	// Ahead yields the first two or three thousand lines, from the one given to Detect, for a
	// format that must see some to know how to read any. It is for Detect only. On a slow pipe it
	// yields what comes within a second.
	Ahead iter.Seq[[]byte]
	// Above holds the last few hundred lines before the one given to Detect, tidied. Comments are among them.
	Above [][]byte
}

// Trial returns a file whose notes nobody reads, for a parser that is only being tried.
func Trial() File { return File{Notes: new(format.Notes)} }

// IsFrame reports whether the parser finds a frame in the line.
func IsFrame(line []byte, parser Parser) bool { return parser.Parse(line, new(can.Frame)) == nil }

// Parser reads the lines of one file, in order.
type Parser interface {
	// Parse fills in the frame, whose Lost, Bus, Flags and Len start at zero. It returns ErrNoFrame
	// for a line that belongs in the format and is no frame, and else why the line is bad. A bad
	// line must leave the parser as it was: it may be tidied and given again.
	Parse(line []byte, f *can.Frame) error
}

// Titled is a Parser of a format that has no header, but may have a title of its own.
type Titled interface {
	// HasTitle reports whether the lines above the first frame are that title, and so no loss.
	HasTitle() bool
}

// Doubter is a Parser that knows more than its frames show of whether a line was whole.
type Doubter interface {
	// MayBeCut reports whether the last line, which had no line end and gave f, looks unfinished.
	MayBeCut(f *can.Frame) bool
}

// What is commonly wrong with a line. ErrNoFrame is the exception: nothing is.
var (
	ErrNoFrame = errors.New("no frame")
	ErrLine    = errors.New("not a frame")
	ErrTime    = errors.New("the time cannot be read")
	ErrBus     = errors.New("the bus cannot be read")
	ErrID      = errors.New("the id cannot be read")
	ErrLength  = errors.New("the length cannot be read")
	ErrData    = errors.New("the data cannot be read")
	ErrCount   = errors.New("the data does not match the length")
	ErrUnusual = errors.New("not the usual length of this message, so probably cut")
	ErrXL      = errors.New("CAN XL is not supported")
)
