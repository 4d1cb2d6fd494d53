//go:build manual

package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"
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
			nameValues(cmd.Root())
			header := &doc.GenManHeader{Section: "1", Source: "hvdiag " + buildVersion(), Manual: "hvdiag manual"}
			return doc.GenManTree(cmd.Root(), header, args[0])
		},
	}
}

// nameValues makes a page say --bus=N, where Cobra would give a default that is empty,
// and keeps the stars of a glob from being read as Markdown.
func nameValues(cmd *cobra.Command) {
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if name, _ := pflag.UnquoteUsage(flag); name != "" {
			flag.DefValue = name
		}
		flag.Usage = strings.ReplaceAll(flag.Usage, "*", `\*`)
	})
	for _, sub := range cmd.Commands() {
		nameValues(sub)
	}
}
