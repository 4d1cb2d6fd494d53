package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag/profile"
	"hvdiag/routines"
)

func init() { register(routineCommand) }

func routineCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "routine",
		Short: "List, run and learn repair routines, and show their journal",
		Long: `A routine is guards, then requests, then proof: it succeeds only when the bus shows the effect.
No flag overrides a guard. None has been tried on a real car by this project.`,
		Example: `  hvdiag routine list
  hvdiag routine run feim sim:contactor.blocked --allow-write --confirm feim
  hvdiag routine journal`,
	}
}

// routineTerms are the flags that the routines' messages ask for.
var routineTerms = routines.Terms{
	Write: "--allow-write", Bindings: "--bindings", Key: "--key-command", Journal: "--journal", Profile: "--profile",
	Guided: "--guided", Duration: "--duration", Target: "--target", Backup: "--backup",
}

// addRoutineFlags adds the flags that routineOptions reads.
func addRoutineFlags(cmd *cobra.Command) {
	addBindingsFlag(cmd)
	cmd.Flags().String("key-command", "", "your own `PROGRAM` that turns an ECU's seed into its key")
	addJournalFlag(cmd)
}

func addBindingsFlag(cmd *cobra.Command) {
	cmd.Flags().String("bindings", "", "a `FILE` of your own that says which bytes routines send")
}

func addJournalFlag(cmd *cobra.Command) {
	cmd.Flags().String("journal", "", "the routines' journal is this `FILE`, "+
		"not hvdiag/journal.jsonl in your state folder")
}

// routineOptions returns what a runner on that source needs, but for its Writer.
func routineOptions(cmd *cobra.Command, name string) (o routines.Options, err error) {
	o = routines.Options{Source: name, SimulatorKey: routineSimulatorKey, Terms: routineTerms}
	o.Journal, _ = cmd.Flags().GetString("journal")
	if own, err := routineOwnBindings(cmd); err != nil {
		return o, err
	} else if own != nil {
		o.Bindings = append(o.Bindings, own)
	}
	if o.Transient = source.KindOf(name) == source.Sim; o.Transient {
		simulated, err := routineSimulatorBindings()
		if err != nil {
			return o, err
		}
		o.Bindings = append(o.Bindings, simulated)
	}
	if program, _ := cmd.Flags().GetString("key-command"); cmd.Flags().Changed("key-command") {
		o.Key, err = routines.KeyCommand(program)
	}
	return o, err
}

// routineOwnBindings returns those of --bindings, or nil.
func routineOwnBindings(cmd *cobra.Command) (*routines.Bindings, error) {
	if !cmd.Flags().Changed("bindings") {
		return nil, nil
	}
	path, _ := cmd.Flags().GetString("bindings")
	return routines.LoadBindings(path)
}

// routineIDs returns the CAN ids of the ECUs that routines may speak to, for adapters that must filter.
func routineIDs(o routines.Options, profiles []*profile.Profile) (ids []uint32) {
	all := slices.Clone(o.Bindings)
	for _, p := range routineProfiles(profiles) {
		if own, err := routines.ProfileBindings(p); err == nil { // the run that needs them reports the error
			all = append(all, own)
		}
	}
	for _, bindings := range all {
		ids = append(ids, bindings.IDs()...)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// routineProfiles returns the profiles that the user named, or else the built-in ones.
func routineProfiles(named []*profile.Profile) (profiles []*profile.Profile) {
	if named != nil {
		return named
	}
	for _, name := range profile.Names() {
		if p, err := profile.Load(name); err == nil { // a test holds that all load
			profiles = append(profiles, p)
		}
	}
	return profiles
}

func addRoutineFormatFlag(cmd *cobra.Command) {
	cmd.Flags().String("format", "text", "print `text` or json")
}

// routineJSON reports whether the user asked for JSON.
func routineJSON(cmd *cobra.Command) (bool, error) {
	format, _ := cmd.Flags().GetString("format")
	if format != "text" && format != "json" {
		return false, fmt.Errorf("--format is %q: use text or json", format)
	}
	return format == "json", nil
}
