package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/batch"
	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/routines"
)

func init() { register(scanCommand) }

func scanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "scan SOURCE --allow-write",
		Short: "Ask a car through its OBD socket for its trouble codes and readings, and report",
		Long: `Unlock the car and switch it on first. Scan listens, asks for the VIN, confirms the model, reads
the trouble codes of the high-voltage ECUs and their readings, and reports as check does.
It sends only reads: it changes no session and clears nothing. It stops for a low 12 V battery and
for another tester. --duration keeps it reading for longer, and Ctrl-C reports what has come so far.

Exit status: 0 pass or warnings, 1 fault, 2 could not run, 3 inconclusive.
A scan that stopped early is never a pass.`,
		Example: `  hvdiag scan sim:obd-egmp-leak --allow-write
  hvdiag scan elm:/dev/ttyUSB0 --allow-write --output report.html
  hvdiag scan elm://192.168.0.10 --allow-write --record car.log`,
		Args: arguments("SOURCE"),
		RunE: runScan,
	}
	cmd.Flags().StringP("output", "o", "", "write the report to this `FILE`, not to standard output")
	addFlags(cmd, "format", "require", "fail-on", "profile", "bus", "duration",
		"bitrate", "record", "overwrite", "allow-write", "ascii")
	return cmd
}

func runScan(cmd *cobra.Command, args []string) error {
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	name := args[0]
	if kind := source.KindOf(name); kind == source.File || kind == source.Pipe {
		return cmp.Or(source.Misnamed(name), fmt.Errorf("%s would be a log, which cannot be asked: hvdiag check reads "+
			"the replies in one; to scan, name an adapter (see hvdiag ports) or sim:SCENARIO", source.Title(name)))
	}
	if !cfg.AllowWrite {
		return errors.New("scan sends requests to the car, all of them reads, so it needs --allow-write")
	}
	out, err := newReporter(cmd, cfg, []batch.Input{{Name: name}})
	if err != nil {
		return err
	}
	r, err := scanSource(cmd.Context(), name, cfg, cmd.ErrOrStderr())
	if err == nil {
		err = out.add(r)
	}
	if err != nil {
		return cmp.Or(err, out.file.close())
	}
	return cmp.Or[error](out.finish(), statusOf(r, diag.Severity(cfg.FailOn)))
}

func scanSource(ctx context.Context, name string, cfg *settings.Settings, stderr io.Writer) (report.Report, error) {
	options, err := cfg.Engine()
	if err != nil {
		return report.Report{}, err
	}
	engine, err := diag.New(options)
	if err != nil {
		return report.Report{}, err
	}
	tell := func(text string) { say(stderr, "%s", text) }
	needs := source.Options{Transmit: true, Endless: true, IDs: engine.IDs(), Notify: tell}
	src, err := source.Open(ctx, name, cfg, needs)
	if err != nil {
		return report.Report{}, err
	}
	monitor := routines.NewPoller(diag.NewMonitor(src, engine), src.Writer)
	scanned, err := routines.Scan(ctx, monitor, src.Writer, cfg.End(), tell)

	r := src.Report(engine.Snapshot())
	if scanned.Stopped != "" {
		// This takes the place of the advice that is guessed from the frames.
		r.Source.Notes = append(src.Notes(), "the scan stopped: "+scanned.Stopped)
		if r.Snapshot.Verdict != diag.Fail {
			r.Snapshot.Verdict = diag.Inconclusive
		}
	}
	r.Source.Notes = append(r.Source.Notes, scanned.Notes...)
	return r, cmp.Or(err, src.Close())
}
