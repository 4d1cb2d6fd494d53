// Package socketcan uses the CAN interfaces of Linux.
package socketcan

// Interface is a CAN interface of this computer.
type Interface struct {
	Name  string
	State string // in words: "up, 500000 bit/s"
}
