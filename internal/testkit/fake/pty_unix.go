//go:build unix

package fake

import (
	"os"

	"golang.org/x/sys/unix"
)

// interruptible returns a master whose Close takes effect even while it is being read.
func interruptible(master *os.File) *os.File {
	fd, err := unix.FcntlInt(master.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil || unix.SetNonblock(fd, true) != nil {
		return master
	}
	defer master.Close()
	return os.NewFile(uintptr(fd), master.Name())
}
