//go:build darwin || (linux && dlopen)

// This is for macOS. On Linux it would tie the program to the C library, so there only
// .ci/macos builds it, in order to run it.

package native

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/ebitengine/purego"
)

// systemFolder is where installers put libraries. .ci/macos names another to the linker.
var systemFolder = "/usr/local/lib"

// System loads a library from the system folder and nowhere else.
func System(name string) (*Library, error) {
	path := filepath.Join(systemFolder, name)
	file, err := filepath.EvalSymlinks(path)
	if errors.Is(err, fs.ErrNotExist) {
		err = ErrMissing
	}
	var handle uintptr
	if err == nil {
		handle, err = purego.Dlopen(file, purego.RTLD_NOW|purego.RTLD_LOCAL)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot load %s: %w", path, err)
	}
	return &Library{name: file, handle: handle}, nil
}

func find(library uintptr, name string) Func {
	address, _ := purego.Dlsym(library, name)
	return Func(address)
}

// Call returns the function's result, which has 32 bits.
//
//go:uintptrescapes
func (f Func) Call(args ...uintptr) uint32 {
	result, _, _ := purego.SyscallN(uintptr(f), args...)
	return uint32(result)
}
