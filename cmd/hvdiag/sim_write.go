package main

import (
	"strings"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/logfile"
	"hvdiag/cmd/hvdiag/internal/source"
)

func init() { registerUnder("sim", simWriteCommand) }

func simWriteCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "write SCENARIO OUT",
		Short: "Write a scenario as a log",
		Long: "Write a scenario as a log, in the format that OUT's ending names: .log (candump), .csv (SavvyCAN),\n" +
			".asc (Vector) or .pcapng, each also with .gz or .zst after it. " +
			"OUT - is candump's form on standard output.\n" +
			"With --duration the car goes on past the scenario's end. The log says that it is simulated, in a way\n" +
			"that other tools pass over, and so do its reports.",
		Example: `  hvdiag sim write hvil.lid_open lid.log
  hvdiag sim write flapping hour.log.zst --duration 1h
  hvdiag sim write my.yaml - | hvdiag check -`,
		Args: arguments("SCENARIO", "OUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return runSimWrite(cmd, simName(args[0]), args[1]) },
	}
	addFlags(cmd, "duration", "overwrite")
	return cmd
}

// simName takes a scenario with or without the prefix that it has as a source.
func simName(arg string) string { return strings.TrimPrefix(arg, "sim:") }

func runSimWrite(cmd *cobra.Command, scenario, out string) error {
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	if err := source.RefuseInput(out, scenario); err != nil && out != "-" {
		return err
	}
	src, err := source.Open(cmd.Context(), "sim:"+scenario, cfg, source.Options{Endless: cfg.Duration > 0})
	if err != nil {
		return err
	}
	defer src.Close()
	target := logfile.Target{Path: out, Stdout: cmd.OutOrStdout(), Overwrite: cfg.Overwrite, Simulated: true}
	if err := target.Check(); err != nil {
		return err
	}
	warnings, err := target.Write(src)
	for _, warning := range warnings {
		say(cmd.ErrOrStderr(), "%s", warning)
	}
	return err
}
