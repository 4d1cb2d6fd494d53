package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/batch"
	"hvdiag/cmd/hvdiag/internal/progress"
	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
	"hvdiag/diag/report"
)

// listenFor is how long an adapter is read if the user does not say: several rounds of a car's slowest messages.
const listenFor = 10 * time.Second

func init() { register(checkCommand) }

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check SOURCE...",
		Short: "Diagnose logs or a live bus, and report",
		Long: `Check reads each source to its end and says what is wrong, how it knows, and what to do next.
A folder or a zip stands for the logs in it. An adapter is read for 10 s unless --duration says otherwise,
and Ctrl-C reports what has come so far. Nothing is sent on the bus, except that --allow-write
lets it ask for the readings that some cars give only on request.

Exit status: 0 pass or warnings, 1 fault, 2 could not run, 3 inconclusive.
Over several sources 2 outranks 1, then 3.`,
		Example: `  hvdiag check sim:hvil.lid_open
  hvdiag check drive.csv --output report.html
  hvdiag check logs/ --format junit --fail-on warning
  hvdiag check socketcan:can0 --duration 30 --record today.log
  candump -L can0 | hvdiag check - --duration 30 --format json`,
		Args: arguments("SOURCE..."),
		RunE: runCheck,
	}
	addCheckFlags(cmd)
	return cmd
}

func addCheckFlags(cmd *cobra.Command) {
	cmd.Flags().StringP("output", "o", "", "write the report to this `FILE`, not to standard output")
	addFlags(cmd, "format", "require", "fail-on", "profile", "hvil-nodes", "bus", "from", "until", "duration",
		"bitrate", "ack", "record", "overwrite", "allow-write", "ascii")
}

// checker diagnoses each source with the same settings.
type checker struct {
	cfg     *settings.Settings
	options diag.Options
	bar     *progress.Bar
	stderr  io.Writer
}

func runCheck(cmd *cobra.Command, args []string) error {
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	c := checker{cfg: cfg, stderr: cmd.ErrOrStderr()}
	if c.options, err = cfg.Engine(); err != nil {
		return err
	}
	inputs, err := c.expand(args)
	if err != nil {
		return err
	}
	out, err := newReporter(cmd, cfg, inputs)
	if err != nil {
		return err
	}
	label := source.Title(inputs[0].Name)
	if len(inputs) > 1 {
		label = fmt.Sprintf("%d sources", len(inputs))
	}
	c.bar = progress.New(c.stderr, label, len(inputs))
	status, err := c.run(cmd.Context(), inputs, out)
	c.bar.Close()
	if err != nil {
		return cmp.Or(err, out.file.close())
	}
	return cmp.Or[error](out.finish(), status)
}

func (c checker) expand(args []string) ([]batch.Input, error) {
	inputs, passed := batch.Expand(args)
	if first := slices.Index(args, "-"); slices.Contains(args[first+1:], "-") {
		return nil, errors.New("standard input can be read only once: give - once")
	}
	if c.cfg.Record != "" && len(inputs) > 1 {
		return nil, errors.New("--record takes the frames of one source: check the others apart")
	}
	if len(passed) > 0 && inputs[0].Err == nil {
		if len(passed) > 1 {
			passed[0] += fmt.Sprintf(" and %d more", len(passed)-1)
		}
		say(c.stderr, "passed over %s, not taken for a log: to have a file read, name it", passed[0])
	}
	return inputs, nil
}

// run reports on every input, in order, and returns the status that outranks the others.
func (c checker) run(ctx context.Context, inputs []batch.Input, out *reporter) (status exitStatus, err error) {
	workers := runtime.GOMAXPROCS(0)
	for _, input := range inputs {
		if source.KindOf(input.Name) == source.Adapter {
			workers++ // it only waits
		}
	}
	diagnoseOne := func(i int) report.Report { return c.diagnose(ctx, inputs[i], i) }
	for r := range batch.Ordered(len(inputs), workers, diagnoseOne) {
		if r.Err != nil && (len(inputs) == 1 || ctx.Err() != nil) {
			return status, r.Err
		}
		if c.bar.Aside(func() { err = out.add(r) }); err != nil {
			return status, err
		}
		status = worse(status, statusOf(r, diag.Severity(c.cfg.FailOn)))
	}
	return status, nil
}

func (c checker) diagnose(ctx context.Context, input batch.Input, index int) report.Report {
	r, err := report.Report{}, input.Err
	if err == nil {
		r, err = c.read(ctx, input.Name, c.bar.Part(index))
	}
	c.bar.Done(index)
	if err != nil {
		return report.Report{Source: report.Source{Name: input.Name}, Err: err}
	}
	return r
}

func (c checker) read(ctx context.Context, name string, progress func(done, total int64)) (report.Report, error) {
	engine, err := diag.New(c.options)
	if err != nil {
		return report.Report{}, err
	}
	cfg, kind := *c.cfg, source.KindOf(name)
	if kind == source.Adapter && cfg.End() == 0 {
		cfg.Duration = listenFor
	}
	transmit := cfg.AllowWrite && (kind == source.Adapter || kind == source.Sim)
	options := source.Options{Transmit: transmit, Progress: progress}
	if kind == source.Adapter { // only that can filter, and to know the ids every profile must be compiled
		options.IDs = engine.IDs()
	}
	if isTerminal(c.stderr) { // someone is waiting, and may be able to mend the trouble
		options.Notify = func(text string) { c.bar.Aside(func() { say(c.stderr, "%s: %s", name, text) }) }
	}
	src, err := source.Open(ctx, name, &cfg, options)
	if err != nil {
		return report.Report{}, err
	}
	if kind == source.Adapter && options.Notify != nil {
		options.Notify(fmt.Sprintf("reading for %v, %s; Ctrl-C reports sooner, and --duration reads for longer",
			cfg.End(), src.Status().Mode))
	}
	err = src.Feed(engine)
	r := src.Report(engine.Snapshot())
	return r, cmp.Or(err, src.Close())
}

func statusOf(r report.Report, failOn diag.Severity) exitStatus {
	switch {
	case r.Err != nil:
		return exitCannotRun
	case r.Snapshot.Verdict == diag.Fail,
		slices.ContainsFunc(r.Snapshot.Findings, func(f diag.Finding) bool { return f.Severity == failOn }):
		return exitFault
	case r.Snapshot.Verdict == diag.Inconclusive:
		return exitInconclusive
	}
	return exitOK
}

func worse(a, b exitStatus) exitStatus {
	order := []exitStatus{exitOK, exitInconclusive, exitFault, exitCannotRun}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}
