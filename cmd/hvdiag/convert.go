package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/logfile"
	"hvdiag/cmd/hvdiag/internal/progress"
	"hvdiag/cmd/hvdiag/internal/source"
)

func init() { register(convertCommand) }

func convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a log again in another format",
		Long: "Write a log again in the format that OUT's ending names: .log (candump), .csv (SavvyCAN),\n" +
			".asc (Vector) or .pcapng (Wireshark), each also with .gz or .zst after it.\n" +
			"For IN, - is standard input; for OUT, it is candump's form on standard output.",
		Example: `  hvdiag convert drive.blf drive.csv
  hvdiag convert drive.mf4 fault.pcapng --bus 1 --from 1:30 --duration 20
  hvdiag convert drive.asc.gz - | grep ' 20A#'`,
		Args: arguments("IN", "OUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return runConvert(cmd, args[0], args[1]) },
	}
	addFlags(cmd, "bus", "from", "until", "duration", "overwrite")
	return cmd
}

func runConvert(cmd *cobra.Command, in, out string) error {
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	if source.KindOf(in) == source.Adapter {
		return fmt.Errorf("%s is a live bus, not a log: use hvdiag record", in)
	}
	live := source.KindOf(in) == source.Pipe
	target := logfile.Target{Path: out, Stdout: cmd.OutOrStdout(), Overwrite: cfg.Overwrite, Live: live}
	if err := source.RefuseInput(out, in); err != nil && out != "-" {
		return err
	}
	if err := target.Check(); err != nil {
		return err
	}

	stderr := cmd.ErrOrStderr()
	barTo := stderr
	if out == "-" && isTerminal(target.Stdout) {
		barTo = io.Discard
	}
	bar := progress.New(barTo, in, 1)
	defer bar.Close()
	src, err := source.Open(cmd.Context(), in, cfg, source.Options{Progress: bar.Part(0)})
	if err != nil {
		return err
	}
	defer src.Close()
	target.Simulated = src.Simulated()
	target.Names = src.Log
	warnings, err := target.Write(src)
	if bar.Close(); err != nil {
		return err
	}
	for _, note := range append(src.Notes(), warnings...) {
		say(stderr, "%s", note)
	}
	return nil
}
