package main

import (
	"errors"

	"github.com/spf13/cobra"
)

// addScreenFlags adds the flags that only the panels have.
func addScreenFlags(*cobra.Command) {}

// runScreen shows a source on the panels. Standard output is a terminal.
func runScreen(*cobra.Command, string) error {
	return errors.New("this build has no panels: use hvdiag check")
}
