// Command hvdiag-j2534 lets hvdiag use a 32-bit J2534 driver, which a 64-bit program cannot load.
// It is built for windows/386 and lies beside hvdiag.exe, which starts it with the driver's name
// and the handles of two pipes.
package main

import (
	"fmt"
	"os"
	"strconv"

	"hvdiag/can/adapter/internal/j2534"
)

func main() {
	var pipes []*os.File
	for _, arg := range os.Args[min(len(os.Args), 2):] {
		if handle, err := strconv.ParseUint(arg, 10, 32); err == nil {
			pipes = append(pipes, os.NewFile(uintptr(handle), "pipe"))
		}
	}
	if len(pipes) != 2 {
		fmt.Fprintln(os.Stderr, "hvdiag starts this program when it needs it: keep it beside hvdiag.exe, and run that")
		os.Exit(2)
	}
	j2534.Serve(os.Args[1], pipes[0], pipes[1])
}
