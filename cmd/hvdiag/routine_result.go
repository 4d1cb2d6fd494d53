package main

import (
	"fmt"
	"io"
	"text/tabwriter"

	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
	"hvdiag/internal/plain"
	"hvdiag/routines"
)

// routineReport is the JSON form of a result.
type routineReport struct {
	Schema    int                       `json:"schema"`
	Routine   string                    `json:"routine"`
	Source    string                    `json:"source"`
	Way       routines.Way              `json:"way,omitempty"`
	Outcome   routines.Outcome          `json:"outcome"`
	Status    exitStatus                `json:"exit_status"`
	Summary   string                    `json:"summary"`
	Warning   string                    `json:"warning,omitempty"`
	Guards    []routines.Guard          `json:"guards"`
	Before    map[string]routineReading `json:"before"`
	After     map[string]routineReading `json:"after"`
	Values    map[string]string         `json:"values"`
	Plan      []string                  `json:"plan,omitempty"`
	Checklist []routines.Stage          `json:"checklist,omitempty"`
}

// routineReading is a reading as in check's report: its value is a number, a word or null.
type routineReading struct {
	Value any        `json:"value"`
	Unit  string     `json:"unit,omitempty"`
	State diag.State `json:"state"`
}

func routineReadings(readings []diag.Reading) map[string]routineReading {
	all := map[string]routineReading{}
	for _, r := range readings {
		reading := routineReading{Unit: r.Unit, State: r.State}
		switch {
		case r.State == diag.Unseen:
			continue
		case r.State != diag.Valid && r.State != diag.Stale:
		case r.Word != "":
			reading.Value = r.Word
		default:
			reading.Value = r.Number
		}
		all[r.Name] = reading
	}
	return all
}

func printRoutineResult(out io.Writer, asJSON bool, request routines.Request, from string, r routines.Result) error {
	if !asJSON {
		return printRoutineText(out, request, from, r)
	}
	report := routineReport{
		Schema: 1, Routine: request.Routine.Name, Source: from, Way: r.Way, Outcome: r.Outcome,
		Status:  routineStatus[r.Outcome],
		Summary: r.Summary, Warning: r.Warning, Guards: append([]routines.Guard{}, r.Guards...),
		Before: routineReadings(r.Before), After: routineReadings(r.After), Values: map[string]string{}, Plan: r.Plan,
		Checklist: r.Checklist,
	}
	for _, value := range r.Values {
		report.Values[value.Name] = value.Text
	}
	return routineJSONLines(out, []routineReport{report})
}

var routineMarks = map[diag.Verdict]string{diag.Pass: "ok", diag.Fail: "NO", diag.Unknown: "??"}

func printRoutineText(out io.Writer, request routines.Request, from string, r routines.Result) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(format string, cells ...string) {
		args := make([]any, len(cells))
		for i, cell := range cells {
			args[i] = plain.Text(cell)
		}
		fmt.Fprintf(table, format+"\n", args...)
	}
	section := func(title string, rows int) {
		if rows > 0 {
			row("\n" + title)
		}
	}

	switch {
	case source.KindOf(from) == source.Sim:
		from += " (the simulated car)"
	case r.Way != "":
		from += " (" + string(r.Way) + ")"
	}
	row("%s on %s", request.Routine.Name, from)
	section("Guards", len(r.Guards))
	for _, g := range r.Guards {
		row("  %s\t%s\t%s", routineMarks[g.Result], g.Name, g.Reading)
	}
	section("It would send", len(r.Plan))
	for _, step := range r.Plan {
		row("  %s", step)
	}
	section("Checklist", len(r.Checklist))
	for _, stage := range r.Checklist {
		row("  %s\t%s", map[bool]string{true: "done", false: "open"}[stage.Done], stage.Name)
	}
	section("Readings\tbefore\tafter", len(r.Before))
	for i, before := range r.Before {
		row("  %s\t%s\t%s", before.Label, before.String(), r.After[i].String())
	}
	section("Found", len(r.Values))
	for _, value := range r.Values {
		row("  %s\t%s", value.Name, value.Text)
	}
	row("\n%s", r.Summary)
	return table.Flush()
}
