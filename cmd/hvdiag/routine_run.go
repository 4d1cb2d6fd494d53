package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
	"hvdiag/internal/plain"
	"hvdiag/internal/view"
	"hvdiag/routines"
)

func init() { registerUnder("routine", routineRunCommand) }

// routineStatus is the exit status of each outcome.
var routineStatus = map[routines.Outcome]exitStatus{
	routines.Proved: exitOK, routines.Ready: exitOK, routines.Failed: exitFault,
	routines.NotRun: exitCannotRun, routines.Unproved: exitInconclusive, routines.Refused: exitRefused,
}

// routineEnders are further signals that end a run in order. By default they would quit or
// suspend the program, and leave a hold with no guards and no stop.
var routineEnders = []os.Signal{syscall.SIGQUIT}

// routineFlags are the flags that only `routine run` has.
type routineFlags struct {
	request         routines.Request
	confirm, target string
}

func routineRunCommand() *cobra.Command {
	var flags routineFlags
	cmd := &cobra.Command{
		Use:   "run NAME SOURCE",
		Short: "Check a routine's guards, send it, and prove its result from the bus",
		Long: `Sending a routine takes --allow-write, and --confirm with its name. --guided and --dry-run
only listen, and need neither. A routine that holds always sends its stop, also on Ctrl-C.

Exit status: 0 done and proved; 1 refused by the ECU, timed out, stopped part-way by a guard, or
the fault is still there; 2 could not run; 3 accepted but not provable; 4 a guard refused to start.
With 2 and 4 nothing was sent that changes anything.`,
		Example: `  hvdiag routine run feim sim:contactor.blocked --allow-write --confirm feim
  hvdiag routine run identify socketcan:can0 --allow-write
  hvdiag routine run clear-blocked-contactors slcan:/dev/ttyACM0 --guided
  hvdiag routine run reset-bms socketcan:can0 --allow-write --confirm reset-bms --key-command ./key`,
		Args: arguments("NAME", "SOURCE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return runRoutine(cmd, flags, args[0], args[1])
		},
		ValidArgsFunction: completeRoutine(cobra.ShellCompDirectiveNoFileComp),
	}
	addFlags(cmd, "profile", "hvil-nodes", "bus", "bitrate", "ack", "record", "overwrite", "allow-write")
	addRoutineFlags(cmd)
	addRoutineFormatFlag(cmd)
	f := cmd.Flags()
	f.StringVar(&flags.confirm, "confirm", "", "the routine's `NAME` again, to confirm that it is to be sent")
	f.BoolVar(&flags.request.DryRun, "dry-run", false, "judge the guards and show the steps, and send nothing")
	f.BoolVar(&flags.request.Guided, "guided", false, "only listen, while you start it from the car's Service Mode")
	f.Var((*settings.Seconds)(&flags.request.Duration), "duration",
		"how long to hold, or else to wait for the effect or the swap")
	f.StringVar(&flags.target, "target", "", "the state of charge, in `PERCENT`, at which discharge stops")
	f.StringVar(&flags.request.Backup, "backup", "",
		"the `FILE` that backup writes or a replacement restores (default: beside the journal)")
	return cmd
}

// completeRoutine completes the name of a routine, and leaves its source to the shell as told.
func completeRoutine(forSource cobra.ShellCompDirective) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, forSource
		}
		for _, r := range routines.Catalogue() {
			names = append(names, r.Name+"\t"+r.Title)
		}
		return names, cobra.ShellCompDirectiveNoFileComp
	}
}

// parse checks the flags against the routine, before anything is opened.
func (f routineFlags) parse(name, from string, cfg *settings.Settings) (request routines.Request, err error) {
	request = f.request
	if request.Routine, err = routines.Named(name); err != nil {
		return request, err
	}
	routine, sends := request.Routine, !request.Guided && !request.DryRun
	if f.target != "" {
		if request.Target, err = strconv.ParseFloat(strings.TrimRight(f.target, " %"), 64); err != nil {
			return request, fmt.Errorf("--target is %q: give a state of charge in per cent, such as 30", f.target)
		}
	}
	switch kind := source.KindOf(from); {
	case kind == source.File || kind == source.Pipe:
		if err = source.Misnamed(from); err == nil {
			err = fmt.Errorf("%s would be a log, and a routine needs a live bus: "+
				"name an adapter (see hvdiag ports) or sim:SCENARIO", source.Title(from))
		}
	case request.Guided && request.DryRun:
		err = errors.New("--guided and --dry-run do not go together: give one")
	case sends && !cfg.AllowWrite:
		err = fmt.Errorf("%s transmits, so it needs --allow-write; --dry-run shows what it would do", name)
	case f.confirm != name && (f.confirm != "" || sends && !routine.ReadsOnly):
		warning := strings.TrimSpace(routine.Purpose+" "+routine.Danger) + routineCautions(cfg, name)
		err = fmt.Errorf("%s To go ahead, add --confirm %s", warning, name)
	case f.target != "" && !routine.NeedsTarget:
		err = fmt.Errorf("%s has no target: leave --target out", name)
	default:
		err = request.CheckIn(routineTerms)
	}
	return request, err
}

// routineCautions has what each vehicle's profile says of a routine, since the car has not been heard yet.
func routineCautions(cfg *settings.Settings, name string) (cautions string) {
	engine, _ := cfg.Engine() // a profile that cannot be read is reported when the routine runs
	for _, p := range routineProfiles(engine.Profiles) {
		if caution := view.Caution(p, name); caution != "" {
			cautions += plain.Text(" On a " + p.Title + ": " + caution)
		}
	}
	return cautions
}

func runRoutine(cmd *cobra.Command, flags routineFlags, name, from string) (err error) {
	asJSON, err := routineJSON(cmd)
	if err != nil {
		return err
	}
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	request, err := flags.parse(name, from, cfg)
	if err != nil {
		return err
	}
	runner, src, err := openRoutineRunner(cmd, cfg, from, !request.Guided && !request.DryRun)
	if err != nil {
		return err
	}
	stderr := cmd.ErrOrStderr()
	for _, record := range runner.Unfinished() {
		say(stderr, "%s", record.Notice())
	}
	// Writing to a pipe that has closed must not end the program before the stop is sent.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, release := signal.NotifyContext(cmd.Context(), routineEnders...)
	defer release()
	tell, finishTelling := routineNarrator(stderr)
	result := runner.Run(ctx, request, tell)
	finishTelling()
	if err := src.Close(); err != nil {
		say(stderr, "%v", err) // the status is the routine's, since 2 would say that nothing was sent
	}

	if result.Outcome == routines.NotRun {
		return errors.New(result.Summary)
	}
	if err := printRoutineResult(cmd.OutOrStdout(), asJSON, request, from, result); err != nil {
		say(stderr, "cannot print the result (%v): %s", err, result.Summary)
	}
	if result.Warning != "" {
		say(stderr, "WARNING: %s", result.Warning)
	}
	return routineStatus[result.Outcome]
}

func openRoutineRunner(
	cmd *cobra.Command, cfg *settings.Settings, from string, transmit bool,
) (*routines.Runner, *source.Source, error) {
	options, err := routineOptions(cmd, from)
	if err != nil {
		return nil, nil, err
	}
	wanted, err := cfg.Engine()
	if err != nil {
		return nil, nil, err
	}
	engine, err := diag.New(wanted)
	if err != nil {
		return nil, nil, err
	}
	// The bus must outlive Ctrl-C, which is when a stop has to be sent.
	src, err := source.Open(context.WithoutCancel(cmd.Context()), from, cfg, source.Options{
		Transmit: transmit, Endless: true, IDs: slices.Concat(engine.IDs(), routineIDs(options, wanted.Profiles)),
		Notify: func(text string) { say(cmd.ErrOrStderr(), "%s", text) },
	})
	if err != nil {
		return nil, nil, err
	}
	var monitor routines.Monitor = diag.NewMonitor(src, engine)
	if options.Writer = src.Writer; transmit {
		monitor = routines.NewPoller(monitor, src.Writer)
	}
	if err := routineWarmUp(cmd.Context(), src, monitor); err != nil {
		return nil, nil, errors.Join(err, src.Close())
	}
	return routines.NewRunner(monitor, options), src, nil
}

// routineNarrator returns a function that tells each change in a run's progress, and one that
// waits until all is told. A blocked terminal loses lines, and never holds up the guards or the stop.
func routineNarrator(stderr io.Writer) (tell func(routines.Progress), finish func()) {
	lines, done := make(chan string, 256), make(chan struct{})
	go func() {
		defer close(done)
		for line := range lines {
			say(stderr, "%s", line)
		}
	}()
	var told [2]string
	tell = func(p routines.Progress) {
		for i, line := range [2]string{p.Prompt, p.Text} {
			if line != told[i] && line != "" && len(lines) < cap(lines) {
				lines <- line
			}
			told[i] = line
		}
	}
	return tell, func() { close(lines); <-done }
}
