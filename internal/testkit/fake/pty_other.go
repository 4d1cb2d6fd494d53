//go:build !unix

package fake

import "os"

func interruptible(master *os.File) *os.File { return master }
