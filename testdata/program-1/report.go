package main

import (
	"io"
	"time"

	"hvdiag/diag"
	"hvdiag/diag/report"
)

var (
	_ func(w io.Writer, reports ...report.Report) error                       = report.HTML
	_ func(w io.Writer, reports ...report.Report) error                       = report.JSON
	_ func(w io.Writer, failOn diag.Severity, reports ...report.Report) error = report.JUnit
	_ report.Report
	_ = report.Report{Source: *new(report.Source)}
	_ = report.Report{Snapshot: *new(*diag.Snapshot)}
	_ = report.Report{Err: *new(error)}
	_ report.Source
	_ = report.Source{Name: *new(string)}
	_ = report.Source{Format: *new(string)}
	_ = report.Source{Simulated: *new(bool)}
	_ = report.Source{Recorded: *new(time.Time)}
	_ = report.Source{From: *new(time.Duration)}
	_ = report.Source{Until: *new(time.Duration)}
	_ = report.Source{Skipped: *new(int)}
	_ = report.Source{Notes: *new([]string)}
	_ map[report.Style]bool
	_                                                                       = report.Style{Width: *new(int)}
	_                                                                       = report.Style{Color: *new(bool)}
	_                                                                       = report.Style{ASCII: *new(bool)}
	_ func(w io.Writer, style report.Style, reports ...report.Report) error = report.Summary
	_ func(w io.Writer, style report.Style, r report.Report) error          = report.Text
)
