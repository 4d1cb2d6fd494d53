package main

import (
	"errors"
	"fmt"
	"io"

	"hvdiag/internal/plain"
)

// exitStatus is what the process ends with. A command that has already said all there is to say
// returns one as its error; any other error is printed and ends with exitCannotRun.
type exitStatus int

const (
	exitOK           exitStatus = 0 // pass, or warnings
	exitFault        exitStatus = 1
	exitCannotRun    exitStatus = 2 // usage, unreadable input
	exitInconclusive exitStatus = 3
	exitRefused      exitStatus = 4 // a guard refused a routine
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// finish prints a command's error, if it has one to print, and returns the status to end with.
func finish(stderr io.Writer, err error) exitStatus {
	status := exitOK
	if err != nil && !errors.As(err, &status) {
		say(stderr, "%v", err)
		return exitCannotRun
	}
	return status
}

// say writes one line for the user that is not a result: an error, a warning, a notice.
func say(stderr io.Writer, format string, args ...any) {
	fmt.Fprintln(stderr, "hvdiag:", plain.Text(fmt.Sprintf(format, args...)))
}
