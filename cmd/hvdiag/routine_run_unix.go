//go:build unix

package main

import "syscall"

func init() { routineEnders = append(routineEnders, syscall.SIGTSTP) } // Ctrl-Z
