// Package native calls the libraries that come with vendors' drivers, without cgo, and has what
// the adapters behind them share.
package native

import (
	"bytes"
	"errors"
	"fmt"
	"runtime"
	"strings"

	"hvdiag/internal/plain"
)

// Why a library cannot be loaded.
var (
	ErrNotHere   = errors.New("no vendor's library is used on this system")
	ErrMissing   = errors.New("it is missing, or a file that it needs is")
	ErrProcessor = errors.New("it was built for another processor")
)

// Library is a loaded library. It stays loaded, since a driver may have threads of its own.
type Library struct {
	name    string
	handle  uintptr
	lacking []string
}

// Func is a C function whose arguments are integers and pointers.
//
// A call that spells out its arguments allocates them. For each frame, pass a slice that was
// made beforehand, and let it point only into a value that is on the heap and stays in use.
type Func uintptr

// File returns the path of the file that was loaded.
func (l *Library) File() string { return l.name }

// Find returns a function, or 0 if the library has none by that name.
func (l *Library) Find(name string) Func { return find(l.handle, name) }

// Need finds a function. Check tells whether all were there.
func (l *Library) Need(name string) Func {
	f := l.Find(name)
	if f == 0 {
		l.lacking = append(l.lacking, name)
	}
	return f
}

// Check reports the functions that Need did not find.
func (l *Library) Check() error {
	if len(l.lacking) > 0 {
		return fmt.Errorf("%s lacks %s", plain.Text(l.name), strings.Join(l.lacking, ", "))
	}
	return nil
}

// Absent reports whether loading failed only because the driver is not on this computer.
func Absent(err error) bool { return errors.Is(err, ErrNotHere) || errors.Is(err, ErrMissing) }

// Text returns a C string, fit for a terminal.
func Text(buffer []byte) string {
	text, _, _ := bytes.Cut(buffer, []byte{0})
	return plain.Text(strings.TrimSpace(string(text)))
}

// Adapter is one that a vendor's driver knows.
type Adapter struct {
	Name        string // what follows the colon in its source
	Description string
}

// NotHere is an ErrNotHere that says what to use instead.
type NotHere string

func (n NotHere) Error() string { return string(n) }

func (NotHere) Unwrap() error { return ErrNotHere }

// Instead says what to use on this system for a make of adapter that Linux drives by itself.
func Instead(maker string) error {
	if runtime.GOOS == "linux" {
		return NotHere("Linux drives " + maker + " adapters as CAN interfaces: " +
			"give socketcan:can0, and see `hvdiag ports`")
	}
	return NotHere("this system has no driver for " + maker + " adapters: use another (see `hvdiag ports`), " +
		"or reach it on a Linux computer with socketcand://HOST/can0")
}
