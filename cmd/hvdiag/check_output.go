package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"hvdiag/cmd/hvdiag/internal/batch"
	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/internal/plain"
	"hvdiag/replay"
)

var formatByEnding = map[string]string{
	".json": "json", ".jsonl": "json", ".xml": "junit", ".html": "html", ".htm": "html",
}

// reporter writes check's reports: text and JSON as each comes, JUnit and HTML at the end.
type reporter struct {
	cfg         *settings.Settings
	format      string
	out, stderr io.Writer
	file        *reportFile // nil for standard output
	reports     []report.Report
}

func newReporter(cmd *cobra.Command, cfg *settings.Settings, inputs []batch.Input) (*reporter, error) {
	r := &reporter{cfg: cfg, format: cfg.Format, out: cmd.OutOrStdout(), stderr: cmd.ErrOrStderr()}
	path := cmd.Flag("output").Value.String()
	ending := strings.ToLower(filepath.Ext(path))
	if r.format == "auto" {
		r.format = cmp.Or(formatByEnding[ending], "text")
	}
	if path == "" || path == "-" {
		return r, nil
	}
	if ending == ".pdf" {
		return nil, fmt.Errorf("%s: hvdiag writes no PDF: write a .html report, and print that from a browser", path)
	}
	precious := append(slices.Clone(cfg.Profiles), cfg.File)
	for _, input := range inputs {
		precious = append(precious, input.Name)
	}
	err := guardOutput(path, cfg, precious)
	if err == nil {
		r.file, err = openReportFile(path)
		r.out = r.file
	}
	return r, err
}

// guardOutput lets a report replace an older one, but nothing that cannot be made again.
func guardOutput(path string, cfg *settings.Settings, inputs []string) error {
	if err := source.RefuseInput(path, inputs...); err != nil {
		return err
	}
	isReport := func(name string) bool { return absolute(name) == absolute(path) }
	if isReport(cfg.Record) || slices.ContainsFunc(inputs, isReport) {
		return fmt.Errorf("%s is named both as the report and as a log: choose another name for --output", path)
	}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !cfg.Overwrite {
		if logs, _ := replay.InZip(path); len(logs) > 0 {
			return fmt.Errorf("%s is a zip of logs, and the report would replace it: choose another name for --output",
				path)
		}
		if log, err := replay.Open(path); err == nil { // as after check --output *.log
			log.Close()
			return fmt.Errorf("%s is a CAN log, and the report would replace it: "+
				"choose another name for --output, or add --overwrite", path)
		}
	}
	return nil
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil && path != "" {
		return full
	}
	return path
}

func (r *reporter) add(result report.Report) error {
	if r.format != "text" || !isTerminal(r.out) || !isTerminal(r.stderr) { // else all this is about to be shown
		if result.Err != nil {
			say(r.stderr, "%v", result.Err)
		}
		for _, note := range result.Source.Notes {
			say(r.stderr, "%s: %s", source.Title(result.Source.Name), note)
		}
	}
	var err error
	switch r.format {
	case "json":
		err = report.JSON(r.out, result)
	case "text":
		if len(r.reports) > 0 {
			fmt.Fprintln(r.out)
		}
		err = report.Text(r.out, r.style(r.out), result)
	}
	r.reports = append(r.reports, r.slim(result))
	return cannotWrite(err)
}

// slim drops what is not needed again, so that a thousand logs take little more memory than one.
func (r *reporter) slim(result report.Report) report.Report {
	if s := result.Snapshot; s != nil {
		if s.Messages = nil; r.format != "html" {
			s.Traces, s.Bricks, s.Readings, s.Precharges, s.Events = nil, nil, nil, nil, nil
		}
	}
	return result
}

// finish writes what needs all the reports, and closes the file.
func (r *reporter) finish() (err error) {
	switch {
	case r.format == "junit":
		err = report.JUnit(r.out, diag.Severity(r.cfg.FailOn), r.reports...)
	case r.format == "html":
		err = report.HTML(r.out, r.reports...)
	case r.format == "text" && len(r.reports) > 1:
		err = report.Summary(r.out, r.style(r.out), r.reports...)
	}
	if err = cmp.Or(err, r.file.close()); err == nil && r.file != nil && isTerminal(r.stderr) {
		err = report.Summary(r.stderr, r.style(r.stderr), r.reports...)
		say(r.stderr, "the report is in %s", r.file.file.Name())
	}
	return cannotWrite(err)
}

func (r *reporter) style(w io.Writer) report.Style { return textStyle(w, r.cfg.ASCII) }

// textStyle suits text to the terminal, if it goes to one.
func textStyle(w io.Writer, ascii bool) report.Style {
	const widest = 110 // columns; longer lines are hard to read
	style := report.Style{ASCII: ascii}
	if file, ok := w.(*os.File); ok && isTerminal(w) {
		width, _, _ := term.GetSize(int(file.Fd()))
		style.Width = min(width, widest)
		takesColor := os.Getenv("TERM") != "dumb" && (runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")
		// The old Windows console shows colour codes as they are.
		style.Color = os.Getenv("NO_COLOR") == "" && takesColor
	}
	return style
}

// reportFile is opened before the sources are read, so that a wrong path costs no wait, but is
// emptied only when there is something to put in it.
type reportFile struct {
	file             *os.File
	created, written bool
}

func openReportFile(path string) (*reportFile, error) {
	_, missing := os.Lstat(path)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, cannotWrite(err)
	}
	return &reportFile{file: file, created: missing != nil}, nil
}

func (f *reportFile) Write(b []byte) (int, error) {
	if !f.written {
		f.written = true
		if info, err := f.file.Stat(); err == nil && info.Mode().IsRegular() {
			if err := f.file.Truncate(0); err != nil {
				return 0, err
			}
		}
	}
	return f.file.Write(b)
}

// close leaves no empty file behind. There may be no file.
func (f *reportFile) close() error {
	if f == nil {
		return nil
	}
	err := f.file.Close()
	if f.created && !f.written {
		return os.Remove(f.file.Name())
	}
	return err
}

func cannotWrite(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write the report to %s: %w; "+
			"give --output a file in a folder that exists, is yours and has room", failure.Path, plain.Cause(failure))
	}
	return err
}
