package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"hvdiag/can"
	"hvdiag/cmd/hvdiag/internal/logfile"
	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
)

func init() { register(recordCommand) }

func recordCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "record SOURCE OUT",
		Short: "Write a live bus to a candump log",
		Long: `Writes every frame to OUT in candump's log form, whatever OUT's ending, until Ctrl-C,
--duration or --frames. OUT - is standard output. It only listens, and goes on when an
unplugged adapter comes back. With --profile, an ELM327 passes only that vehicle's ids.`,
		Example: `  hvdiag record socketcan:can0 drive.log
  hvdiag record slcan:/dev/ttyACM0 pack.log --ack --duration 2m
  hvdiag record sim:healthy - --frames 20`,
		Args: arguments("SOURCE", "OUT"),
	}
	addFlags(cmd, "duration", "bus", "bitrate", "ack", "overwrite", "profile")
	frames := cmd.Flags().Int64("frames", 0, "stop after `N` frames")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("frames") && *frames < 1 {
			return fmt.Errorf("--frames is %d: give 1 or more, or leave it out", *frames)
		}
		return runRecord(cmd, args[0], args[1], *frames)
	}
	return cmd
}

func runRecord(cmd *cobra.Command, name, out string, frames int64) error {
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	stderr := cmd.ErrOrStderr()
	tell := sayOnce(stderr)
	options := source.Options{Notify: tell}
	if options.IDs, err = recordIDs(cfg); err != nil {
		return err
	}
	if out != "-" {
		cfg.Record = out
	}
	src, err := source.Open(cmd.Context(), name, cfg, options)
	if err != nil {
		return err
	}
	if src.Kind == source.Adapter && isTerminal(stderr) {
		say(stderr, "recording %s, %s; Ctrl-C ends", name, src.Status().Mode)
	}
	counted := &recordCounter{Reader: src, limit: frames}
	if out == "-" {
		target := logfile.Target{Path: out, Stdout: cmd.OutOrStdout(), Live: true, Simulated: src.Simulated()}
		_, err = target.Write(counted)
	} else {
		err = counted.drain()
	}
	notes := src.Notes()
	if err := cmp.Or(err, src.Close()); err != nil {
		return err
	}
	for _, note := range notes {
		tell(note)
	}
	say(stderr, "frames recorded: %d", counted.frames)
	return nil
}

// sayOnce returns a function that says each line once: a source's last notes repeat its troubles.
func sayOnce(stderr io.Writer) func(line string) {
	var said []string
	return func(line string) {
		if !slices.Contains(said, line) {
			said = append(said, line)
			say(stderr, "%s", line)
		}
	}
}

// recordIDs filters only when a profile is named: a recording is otherwise of the whole bus.
func recordIDs(cfg *settings.Settings) ([]uint32, error) {
	if len(cfg.Profiles) == 0 {
		return nil, nil
	}
	options, err := cfg.Engine()
	if err != nil {
		return nil, err
	}
	engine, err := diag.New(options)
	if err != nil {
		return nil, err
	}
	return engine.IDs(), nil
}

// recordCounter counts frames, and ends after the limit unless that is 0.
type recordCounter struct {
	can.Reader
	frames, limit int64
}

func (c *recordCounter) ReadFrame(f *can.Frame) error {
	if c.limit > 0 && c.frames == c.limit {
		return io.EOF
	}
	err := c.Reader.ReadFrame(f)
	if err == nil {
		c.frames++
	}
	return err
}

func (c *recordCounter) drain() error {
	for f := new(can.Frame); ; {
		if err := c.ReadFrame(f); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil && !errors.Is(err, can.ErrQuiet) {
			return err
		}
	}
}
