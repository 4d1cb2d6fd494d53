package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// defaultSource is what hvdiag shows when it is given none.
const defaultSource = "sim:healthy"

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "hvdiag [SOURCE]",
		Short:         "Find out why an electric vehicle's high-voltage system will not come up",
		Args:          cobra.ArbitraryArgs,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE:          runRoot,
	}
	root.PersistentFlags().String("config", "", "read settings from this `FILE`, not from hvdiag/config.yaml in your configuration folder")
	addFlags(root, "profile", "hvil-nodes", "bus", "from", "until", "duration", "bitrate", "ack", "record", "overwrite", "allow-write", "ascii")
	addScreenFlags(root)
	addCommands(root, "")
	requireSubcommands(root)
	return root
}

func runRoot(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		args = []string{defaultSource}
	}
	return runScreen(cmd, args[0])
}

// isTerminal reports whether a command's output goes to a terminal.
func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
