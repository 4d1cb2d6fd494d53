//go:build manual

package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
)

// Only the release tool builds with this tag, so the shipped program holds no man page generator.
func init() { register(manualCommand) }

func manualCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "manual FOLDER",
		Hidden: true,
		Args:   arguments("FOLDER"),
		RunE: func(cmd *cobra.Command, args []string) error {
			cmd.Root().DisableAutoGenTag = true
			header := &doc.GenManHeader{Section: "1", Source: "hvdiag " + buildVersion(), Manual: "hvdiag manual"}
			return doc.GenManTree(cmd.Root(), header, args[0])
		},
	}
}
