package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
	"hvdiag/routines"
)

func init() { registerUnder("routine", routineLearnCommand) }

// learnPatience is how long a live bus is listened to for a first request, unless --duration says otherwise.
const learnPatience = 5 * time.Minute

func routineLearnCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "learn NAME SOURCE",
		Short: "Learn a routine's bytes while Service Mode or the maker's tool runs it",
		Long: `Listens, to a live bus or a recording, while another tester runs the routine once. If the bus
then shows the routine's proof, it prints a bindings file that sends the same from then on. It sends
nothing, and never stores or shows a seed or a key. End a routine that holds too, so that its stop is heard.

Whether the requests of a car's own Service Mode cross the vehicle bus has not been seen on a car.

Exit status: 0 learnt; 2 could not run; 3 nothing was learnt, and what was heard is listed.`,
		Example: `  hvdiag routine learn feim socketcan:can0 --output feim.yaml
  hvdiag routine learn clear-blocked-contactors repair.log`,
		Args:              arguments("NAME", "SOURCE"),
		RunE:              func(cmd *cobra.Command, args []string) error { return learnRoutine(cmd, args[0], args[1]) },
		ValidArgsFunction: completeRoutine(cobra.ShellCompDirectiveDefault),
	}
	addFlags(cmd, "profile", "hvil-nodes", "bus", "bitrate", "ack", "duration", "from", "until", "record", "overwrite")
	cmd.Flags().StringP("output", "o", "", "write the bindings to this new `FILE`, not to standard output")
	return cmd
}

func learnRoutine(cmd *cobra.Command, name, from string) error {
	routine, err := routines.Named(name)
	if err != nil {
		return err
	}
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	output, _ := cmd.Flags().GetString("output")
	if output == "-" {
		output = ""
	}
	if err := checkLearnOutput(output); err != nil {
		return err
	}
	lesson, err := listenForRoutine(cmd, cfg, routine, from)
	if err != nil {
		return err
	}
	stdout, stderr := cmd.OutOrStdout(), cmd.ErrOrStderr()
	if lesson.Bindings == nil {
		printHeard(stdout, lesson)
		return exitInconclusive
	}
	if output == "" {
		say(stderr, "%s", lesson.Summary)
		_, err = stdout.Write(lesson.Bindings)
		return err
	}
	if err := lesson.Save(output); err != nil {
		_, _ = stdout.Write(lesson.Bindings) // so that the routine need not be run again
		return err
	}
	say(stderr, "%s To send it, give routine run --bindings %s", lesson.Summary, output)
	return nil
}

// checkLearnOutput finds out before the routine is run whether its file can be made.
func checkLearnOutput(path string) error {
	if path == "" {
		return nil
	}
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s exists, and bindings are never overwritten: name a new file with --output", path)
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("there is no folder %s: make it, or name another with --output", filepath.Dir(path))
	}
	return nil
}

func listenForRoutine(
	cmd *cobra.Command, cfg *settings.Settings, routine *routines.Routine, from string,
) (*routines.Lesson, error) {
	wanted, err := cfg.Engine()
	if err != nil {
		return nil, err
	}
	engine, err := diag.New(wanted)
	if err != nil {
		return nil, err
	}
	notify := sayOnce(cmd.ErrOrStderr())
	src, err := source.Open(cmd.Context(), from, cfg, source.Options{Notify: notify})
	if err != nil {
		return nil, err
	}
	var patience time.Duration
	tell, finishTelling := func(routines.Progress) {}, func() {}
	if src.Kind == source.Adapter {
		patience = max(learnPatience, cfg.Duration)
		tell, finishTelling = routineNarrator(cmd.ErrOrStderr())
	}
	runner := routines.NewRunner(diag.NewMonitor(src, engine), routines.Options{Source: from, Terms: routineTerms})
	lesson, err := runner.Learn(cmd.Context(), routine, patience, tell)
	finishTelling()
	for _, note := range src.Notes() {
		notify(note)
	}
	return lesson, cmp.Or(err, src.Close())
}

func printHeard(out io.Writer, lesson *routines.Lesson) {
	if len(lesson.Heard) > 0 {
		fmt.Fprintln(out, "Heard")
		for _, line := range lesson.Heard {
			fmt.Fprintln(out, " ", line)
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, lesson.Summary)
}
