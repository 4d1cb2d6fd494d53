package native

import (
	"errors"
	"fmt"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/windows"

	"hvdiag/internal/plain"
)

// System loads a library, and those that it needs, from the system folder and nowhere else.
func System(name string) (*Library, error) {
	folder, err := windows.GetSystemDirectory()
	if err != nil {
		return nil, fmt.Errorf("cannot find the system folder: %w", plain.Cause(err))
	}
	return At(filepath.Join(folder, name))
}

// At loads the library at a whole path. What it needs may be beside it, or in the system folder.
func At(path string) (*Library, error) {
	if !filepath.IsAbs(path) {
		return nil, fmt.Errorf("%s is not a whole path", plain.Text(path))
	}
	const search = windows.LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | windows.LOAD_LIBRARY_SEARCH_SYSTEM32
	handle, err := windows.LoadLibraryEx(filepath.Clean(path), 0, search)
	switch {
	case err == nil:
		return &Library{name: path, handle: uintptr(handle)}, nil
	case errors.Is(err, windows.ERROR_MOD_NOT_FOUND):
		err = ErrMissing
	case errors.Is(err, windows.ERROR_BAD_EXE_FORMAT):
		err = ErrProcessor
	}
	return nil, fmt.Errorf("cannot load %s: %w", plain.Text(path), plain.Cause(err))
}

func find(library uintptr, name string) Func {
	address, _ := windows.GetProcAddress(windows.Handle(library), name)
	return Func(address)
}

// Call returns the function's result, which has 32 bits.
//
//go:uintptrescapes
func (f Func) Call(args ...uintptr) uint32 {
	result, _, _ := syscall.SyscallN(uintptr(f), args...)
	return uint32(result)
}

// Try calls a function that returns a BOOL, and gives the reason in GetLastError.
//
//go:uintptrescapes
func (f Func) Try(args ...uintptr) error {
	switch result, _, reason := syscall.SyscallN(uintptr(f), args...); {
	case uint32(result) != 0:
		return nil
	// These two come with every frame, and as constants they cost no allocation.
	case reason == windows.ERROR_IO_PENDING:
		return windows.ERROR_IO_PENDING
	case reason == windows.ERROR_IO_INCOMPLETE:
		return windows.ERROR_IO_INCOMPLETE
	default:
		return reason
	}
}
