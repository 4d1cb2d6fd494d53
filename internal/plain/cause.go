package plain

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"syscall"
	"unicode"
	"unicode/utf8"
)

// Cause returns why an operation of the system failed, without the operation and the path, and
// worded so that it can stand inside a sentence.
func Cause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	} else if failure, ok := errors.AsType[*os.LinkError](err); ok {
		err = failure.Err
	}
	if _, ok := errors.AsType[syscall.Errno](err); ok && runtime.GOOS == "windows" {
		return clause{err}
	}
	return err
}

// clause is an error of Windows, which words them as whole sentences.
type clause struct{ error }

func (c clause) Unwrap() error { return c.error }

func (c clause) Error() string {
	switch {
	case errors.Is(c.error, fs.ErrNotExist):
		return "no such file or directory"
	case errors.Is(c.error, fs.ErrPermission):
		return "permission denied"
	}
	text := strings.TrimSuffix(strings.Join(strings.Fields(c.error.Error()), " "), ".")
	first, size := utf8.DecodeRuneInString(text)
	if second, _ := utf8.DecodeRuneInString(text[size:]); size == 0 || unicode.IsUpper(second) {
		return text
	}
	return string(unicode.ToLower(first)) + text[size:]
}
