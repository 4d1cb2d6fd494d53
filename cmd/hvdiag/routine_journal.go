package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"hvdiag/internal/plain"
	"hvdiag/routines"
)

func init() { registerUnder("routine", routineJournalCommand) }

func routineJournalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "journal [FILE]",
		Short: "Show what routines have been run, what they sent, and how they ended",
		Example: `  hvdiag routine journal
  hvdiag routine journal --last 1 --format json`,
		Args: arguments("[FILE]"),
		RunE: runRoutineJournal,
	}
	addJournalFlag(cmd)
	addRoutineFormatFlag(cmd)
	cmd.Flags().Uint("last", 0, "show only the last `N` runs")
	return cmd
}

func runRoutineJournal(cmd *cobra.Command, args []string) error {
	asJSON, err := routineJSON(cmd)
	if err != nil {
		return err
	}
	path, _ := cmd.Flags().GetString("journal")
	if len(args) > 0 {
		path = args[0]
	}
	if _, err := os.Stat(path); path != "" && os.IsNotExist(err) {
		return fmt.Errorf("there is no journal %s: check the path", path)
	}
	history, err := routines.ReadJournal(path)
	if err != nil {
		return fmt.Errorf("%w; mend that, or name another file with --journal", err)
	}
	stderr, records := cmd.ErrOrStderr(), history.Records
	switch last, _ := cmd.Flags().GetUint("last"); {
	case len(records) == 0 && history.Skipped > 0:
		return fmt.Errorf("%s holds no run of a routine, so it is not a journal: check the path", history.Path)
	case len(records) == 0:
		say(stderr, "no routine has been run yet: the journal %s is empty", history.Path)
	case 0 < last && last <= uint(len(records)):
		records = records[len(records)-int(last):]
	case history.Omitted > 0:
		say(stderr, "%d earlier runs are not shown: they are in %s", history.Omitted, history.Path)
	}
	if history.Skipped > 0 {
		say(stderr, "lines of %s that could not be read: %d", history.Path, history.Skipped)
	}
	for _, record := range history.Unfinished() {
		say(stderr, "%s", record.Notice())
	}
	if asJSON {
		return routineJSONLines(cmd.OutOrStdout(), records)
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	for _, record := range records {
		printRoutineRecord(out, record)
	}
	return out.Flush()
}

func printRoutineRecord(out io.Writer, r *routines.Record) {
	line := func(format string, args ...any) { fmt.Fprintln(out, plain.Text(fmt.Sprintf(format, args...))) }
	line("%s  %s on %s (%s): %s", r.Started.Local().Format("2006-01-02 15:04:05"), r.Routine, r.Source, r.Way,
		cmp.Or(r.Outcome, "never ended"))
	for _, e := range r.Exchanges {
		line("  %s %s %s", map[bool]string{true: "to  ", false: "from"}[e.Request], e.ECU, e.Bytes)
	}
	for _, name := range slices.Sorted(maps.Keys(r.Before)) {
		if after, ok := r.After[name]; ok {
			line("  %s: %s -> %s", name, r.Before[name], after)
		}
	}
	for _, value := range r.Values {
		line("  %s: %s", value.Name, value.Text)
	}
	if r.Summary != "" {
		line("  %s", r.Summary)
	}
	if r.Warning != "" {
		line("  WARNING: %s", r.Warning)
	}
	line("")
}
