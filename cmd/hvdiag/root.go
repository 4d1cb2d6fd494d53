package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"hvdiag/cmd/hvdiag/internal/settings"
)

// defaultSource is what hvdiag shows when it is given none.
const defaultSource = "sim:healthy"

// version is set by the release tool. Without it, the one that Go took from the checkout is used.
var version string

func newRoot() *cobra.Command {
	cobra.MousetrapHelpText = "" // on Windows, a double click or a dropped log opens the panels
	root := &cobra.Command{
		Use:   "hvdiag [SOURCE]",
		Short: "Find out why an electric vehicle's high-voltage system will not come up",
		Long: `hvdiag reads an electric vehicle's CAN bus and says why the contactors will not close, and what
to do next. With no command it shows the panels, of the simulated car if no source is given.
When standard output is not a terminal it acts as check. It sends nothing unless you allow it.
New to it? Start with docs/guide.md, which comes with the program.

A SOURCE is one of:

    drive.csv, -                              a log in any common format, or standard input
    sim:SCENARIO                              the simulated car; see hvdiag sim list
    socketcan:can0                            a Linux interface
    slcan:PORT, gvret:PORT, elm:PORT          a serial adapter; see hvdiag ports
    pcan:1, kvaser:0, gsusb:0, j2534:NAME     an adapter with its maker's driver; see hvdiag ports
    gvret://HOST, elm://HOST, panda://HOST    a network adapter, with :PORT if need be
    socketcand://HOST/can0                    a socketcand server`,
		Example: `  hvdiag
  hvdiag sim:hvil.lid_open
  hvdiag drive.csv
  hvdiag slcan:/dev/ttyACM0 --record today.log
  hvdiag check drive.csv --output report.html`,
		Version:           fullVersion(),
		Args:              mistypedCommand,
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: checkFlags,
		RunE:              runRoot,
	}
	root.PersistentFlags().String("config", "", "read settings from this `FILE` "+
		"(default: hvdiag/config.yaml in your configuration folder)")
	addCheckFlags(root)
	addScreenFlags(root)
	addCommands(root, "")
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	if help, _, err := root.Find([]string{"help"}); err == nil {
		help.Args = helpTopic
	}
	requireSubcommands(root)
	root.SetUsageFunc(writeUsage)
	root.SetFlagErrorFunc(explainFlag)
	return root
}

func runRoot(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		args = []string{defaultSource}
	}
	if !isTerminal(cmd.OutOrStdout()) || cmd.Flags().Changed("format") || cmd.Flags().Changed("output") {
		return runCheck(cmd, args)
	}
	if len(args) > 1 {
		return fmt.Errorf("the panels show one source, and %d were given: "+
			"for several use hvdiag check, and quote a name that has spaces", len(args))
	}
	return runScreen(cmd, args[0])
}

// checkFlags runs before every command. It refuses a bad --config even for one that has no use for settings.
func checkFlags(cmd *cobra.Command, _ []string) error {
	err := swallowedFlag(cmd)
	if err == nil && cmd.Flags().Changed("config") {
		_, err = settings.Load(cmd.Flags())
	}
	return err
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "(devel)" {
		return cmp.Or(version, info.Main.Version, "devel")
	}
	return cmp.Or(version, "devel")
}

// isTerminal reports whether a command's output goes to a terminal.
func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// fullVersion is the version, with the compiler and the system that it was built for.
func fullVersion() string {
	return fmt.Sprintf("%s (%s, %s/%s)", buildVersion(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
