package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/batch"
	"hvdiag/cmd/hvdiag/internal/progress"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/internal/document"
)

// largestReport is in bytes. A day's report takes under a hundredth of it.
const largestReport = 32 << 20

func init() { register(compareCommand) }

func compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare BEFORE AFTER",
		Short: "Show what a repair has fixed, what remains and what is new",
		Long: `Compare sets two sources, or two JSON reports of check, side by side: the findings, how far the power-up got,
and the readings that moved. A fault counts as fixed only if AFTER could have shown it. Otherwise it is not tested.

The exit status is that of check on AFTER.`,
		Example: `  hvdiag compare sim:isolation.low sim:healthy
  hvdiag compare before.json after.log --output repair.html`,
		Args: arguments("BEFORE", "AFTER"),
		RunE: runCompare,
	}
	cmd.Flags().StringP("output", "o", "", "write the comparison to this `FILE`, not to standard output")
	addFlags(cmd, "format", "require", "fail-on", "profile", "hvil-nodes", "bus", "duration", "bitrate", "ack",
		"overwrite", "ascii")
	return cmd
}

func runCompare(cmd *cobra.Command, args []string) error {
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	if args[0] == "-" && args[1] == "-" {
		return errors.New("standard input can be read only once: give - once")
	}
	cfg.Record, cfg.AllowWrite = "", false // the settings file may have these, for check
	c := checker{cfg: cfg, stderr: cmd.ErrOrStderr()}
	if c.options, err = cfg.Engine(); err != nil {
		return err
	}
	out, err := newReporter(cmd, cfg, []batch.Input{{Name: args[0]}, {Name: args[1]}})
	if err != nil {
		return err
	}
	status, err := c.compare(cmd.Context(), args, out)
	return cmp.Or[error](err, out.file.close(), status)
}

func (c checker) compare(ctx context.Context, names []string, out *reporter) (exitStatus, error) {
	var reports [2][]byte
	for i, name := range names {
		var err error
		if reports[i], err = c.reportOf(ctx, name); err != nil {
			return exitCannotRun, err
		}
	}
	comparison, err := report.Compare(reports[0], reports[1])
	if err != nil {
		return exitCannotRun, err
	}
	if doubt := comparison.Doubt(); doubt != "" && (out.format != "text" || !isTerminal(out.out)) {
		say(c.stderr, "%s", doubt)
	}
	switch out.format {
	case "json":
		err = comparison.JSON(out.out)
	case "junit":
		err = comparison.JUnit(out.out, diag.Severity(c.cfg.FailOn))
	case "html":
		err = comparison.HTML(out.out)
	default:
		err = comparison.Text(out.out, out.style(out.out))
	}
	return c.statusOfStored(reports[1]), cannotWrite(err)
}

// reportOf returns a stored JSON report, or makes one from any other source.
func (c checker) reportOf(ctx context.Context, name string) ([]byte, error) {
	if stored, err := storedReport(name); stored != nil || err != nil {
		return stored, err
	}
	c.bar = progress.New(c.stderr, source.Title(name), 1)
	r := c.diagnose(ctx, batch.Input{Name: name}, 0)
	c.bar.Close()
	if r.Err != nil {
		return nil, r.Err
	}
	for _, note := range r.Source.Notes {
		say(c.stderr, "%s: %s", source.Title(name), note)
	}
	var line bytes.Buffer
	err := report.JSON(&line, r)
	return line.Bytes(), err
}

// storedReport returns the text of a file that begins as JSON does, and nil for anything else.
func storedReport(name string) ([]byte, error) {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() || info.Size() > largestReport {
		return nil, nil // it is left to be opened as a source, which names the trouble
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	in := bufio.NewReader(file)
	start, _ := in.Peek(in.Size()) // a short file gives less, and an error is met again when it is read
	// The blanks, byte-order marks and high bytes of UTF-16 that can come before the first brace.
	if !bytes.HasPrefix(bytes.TrimLeft(start, " \t\r\n\x00\ufeff\xff\xfe"), []byte("{")) {
		return nil, nil
	}
	saved, err := io.ReadAll(in)
	if err != nil {
		return nil, err
	}
	text, err := document.Text(saved)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return text, nil
}

// statusOfStored is the status that check gives the source of a report, which Compare has accepted.
func (c checker) statusOfStored(text []byte) exitStatus {
	var stored struct {
		Verdict  diag.Verdict
		Checks   map[string]diag.Verdict
		Findings []struct{ Severity diag.Severity }
	}
	_ = json.Unmarshal(text, &stored)
	s := diag.Snapshot{Verdict: stored.Verdict}
	for _, f := range stored.Findings {
		s.Findings = append(s.Findings, diag.Finding{Severity: f.Severity})
	}
	unjudged := func(check string) bool { return stored.Checks[check] == diag.Unknown }
	if s.Verdict != diag.Fail && slices.ContainsFunc(c.options.Require, unjudged) {
		s.Verdict = diag.Inconclusive
	}
	return statusOf(report.Report{Snapshot: &s}, diag.Severity(c.cfg.FailOn))
}
