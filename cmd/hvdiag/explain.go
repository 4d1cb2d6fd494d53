package main

import (
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/spf13/cobra"

	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/internal/plain"
)

func init() { register(explainCommand) }

func explainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain CODE...",
		Short: "Say what a code means, and where to look",
		Long: `Explain gives the meaning of a finding's code, a Tesla alert or a trouble code, its effect on the car,
its usual causes and what to do. Where makes or generations differ it gives each, or the one of --profile.

For a code that it does not know, or a word, it lists the nearest codes, and the exit status is 2.`,
		Example: `  hvdiag explain BMS_a079
  hvdiag explain P0AA6 hvil.lid_open
  hvdiag explain BMS_f035 --profile tesla-3y --format json`,
		Args: arguments("CODE..."),
		RunE: runExplain,
	}
	cmd.Flags().String("format", "text", "print the result as `FORMAT`: text or json")
	addFlags(cmd, "profile", "ascii")
	return cmd
}

func runExplain(cmd *cobra.Command, args []string) error {
	format, _ := cmd.Flags().GetString("format") // the flag is there
	if format != "text" && format != "json" {
		return fmt.Errorf("--format is %q: use text or json", format)
	}
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	options, err := cfg.Engine()
	if err != nil {
		return err
	}
	var status error
	for i, code := range joinAlerts(args) {
		found, nearest := diag.Explain(code, options.Profiles...)
		out := cmd.OutOrStdout()
		if found == nil {
			status = exitCannotRun
		}
		switch {
		case format == "json":
			err = writeExplanations(out, code, found, nearest)
		case found == nil:
			err = report.Explain(cmd.ErrOrStderr(), textStyle(cmd.ErrOrStderr(), cfg.ASCII), code, found, nearest)
		default:
			if i > 0 {
				fmt.Fprintln(out)
			}
			err = report.Explain(out, textStyle(out, cfg.ASCII), code, found, nearest)
		}
		if err != nil {
			return err
		}
	}
	return status
}

// joinAlerts makes one code of an alert that was typed with a space and no quotes, as in BMS a035.
func joinAlerts(args []string) (codes []string) {
	controller, number := regexp.MustCompile(`^[A-Za-z]+$`), regexp.MustCompile(`^[A-Za-z]\d{1,3}(_|$)`)
	for _, arg := range args {
		if last := len(codes) - 1; last >= 0 && controller.MatchString(codes[last]) && number.MatchString(arg) {
			codes[last] += " " + arg
		} else {
			codes = append(codes, arg)
		}
	}
	return codes
}

// explanationJSON is a diag.Explanation under its keys.
type explanationJSON struct {
	Code      string        `json:"code"`
	Vehicle   string        `json:"vehicle,omitempty"`
	Meaning   string        `json:"meaning"`
	Known     string        `json:"known,omitempty"`
	Severity  diag.Severity `json:"severity,omitempty"`
	Effect    string        `json:"effect"`
	Check     string        `json:"check,omitempty"`
	Part      string        `json:"part,omitempty"`
	Finding   string        `json:"finding"`
	Like      string        `json:"scenario,omitempty"`
	Causes    []string      `json:"causes"`
	NextSteps []string      `json:"next_steps"`
	Routines  []string      `json:"routines"`
}

// writeExplanations writes one line for a code.
func writeExplanations(w io.Writer, typed string, found, nearest []diag.Explanation) error {
	line := struct {
		Schema   int               `json:"schema"`
		Query    string            `json:"query"`
		Meanings []explanationJSON `json:"meanings"`
		Nearest  []string          `json:"nearest"`
	}{1, plain.Text(typed), []explanationJSON{}, []string{}}
	for _, e := range found {
		for _, list := range []*[]string{&e.Causes, &e.NextSteps, &e.Routines} {
			*list = append([]string{}, *list...) // never null
		}
		line.Meanings = append(line.Meanings, explanationJSON(e))
	}
	for _, e := range nearest {
		if !slices.Contains(line.Nearest, e.Code) {
			line.Nearest = append(line.Nearest, e.Code)
		}
	}
	return json.NewEncoder(w).Encode(line)
}
