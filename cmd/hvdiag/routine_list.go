package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"hvdiag/diag/profile"
	"hvdiag/internal/plain"
	"hvdiag/internal/view"
	"hvdiag/routines"
)

func init() { registerUnder("routine", routineListCommand) }

func routineListCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the routines, and the ways in which each can run",
		Long: `Prints a routine a line, name first, with the ways in which it can run:

  bound      hvdiag sends it, with the bytes of a profile or of your --bindings file
  guided     you start it from the car's Service Mode; hvdiag checks the guards and gives the proof
  simulated  hvdiag sends it to a sim: source

With --profile, those that the vehicle is known not to have are left out.`,
		Example: `  hvdiag routine list
  hvdiag routine list --profile tesla-3y --bindings workshop.yaml`,
		Args: arguments(),
		RunE: runRoutineList,
	}
	addFlags(cmd, "profile")
	addBindingsFlag(cmd)
	addRoutineFormatFlag(cmd)
	return cmd
}

// routineListing is a line of the list.
type routineListing struct {
	Name    string         `json:"name"`
	Title   string         `json:"title"`
	Purpose string         `json:"purpose"`
	Holds   bool           `json:"holds"`
	Ways    []routines.Way `json:"ways"`
	BoundBy []string       `json:"bound_by"`
}

// routineBinder is bindings, and whose they are.
type routineBinder struct {
	name string
	*routines.Bindings
	profile *profile.Profile // nil for the user's file
}

func runRoutineList(cmd *cobra.Command, _ []string) error {
	asJSON, err := routineJSON(cmd)
	if err != nil {
		return err
	}
	binders, named, err := routineBinders(cmd)
	if err != nil {
		return err
	}
	simulator, err := routineSimulatorBindings()
	if err != nil {
		return err
	}
	var list []routineListing
	for _, r := range routines.Catalogue() {
		line := routineListing{Name: r.Name, Title: r.Title, Purpose: r.Purpose, Holds: r.Holds, BoundBy: []string{}}
		for _, binder := range binders {
			if bound, err := binder.Binds(r); err != nil {
				return err
			} else if bound || binder.profile != nil && r.RunsOn(binder.profile) {
				line.Ways, line.BoundBy = []routines.Way{routines.Bound}, append(line.BoundBy, binder.name)
			}
		}
		lacks := func(p *profile.Profile) bool { return view.Lacks(p, r.Name) }
		if line.Ways == nil && slices.ContainsFunc(named, lacks) {
			continue
		}
		if r.Guidable() {
			line.Ways = append(line.Ways, routines.Guided)
		}
		if bound, _ := simulator.Binds(r); bound || r.Scans {
			line.Ways = append(line.Ways, routines.Simulated)
		}
		list = append(list, line)
	}
	if asJSON {
		return routineJSONLines(cmd.OutOrStdout(), list)
	}
	return printRoutineList(cmd.OutOrStdout(), list)
}

// routineBinders also returns the profiles that the user named.
func routineBinders(cmd *cobra.Command) (binders []routineBinder, named []*profile.Profile, err error) {
	cfg, err := loadSettings(cmd)
	if err != nil {
		return nil, nil, err
	}
	engine, err := cfg.Engine()
	if err != nil {
		return nil, nil, err
	}
	if own, err := routineOwnBindings(cmd); err != nil {
		return nil, nil, err
	} else if own != nil {
		path, _ := cmd.Flags().GetString("bindings")
		binders = append(binders, routineBinder{path, own, nil})
	}
	for _, p := range routineProfiles(engine.Profiles) {
		own, err := routines.ProfileBindings(p)
		if err != nil {
			return nil, nil, err
		}
		binders = append(binders, routineBinder{p.Name, own, p})
	}
	return binders, engine.Profiles, nil
}

func printRoutineList(out io.Writer, list []routineListing) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, line := range list {
		var ways []string
		for _, way := range line.Ways {
			if way == routines.Bound {
				by := plain.Text(strings.Join(line.BoundBy, ", "))
				if most := 3; len(line.BoundBy) > most {
					by = fmt.Sprintf("%d profiles", len(line.BoundBy))
				}
				if slices.Contains(profile.Names(), line.BoundBy[0]) {
					by += "; not tried on a car"
				}
				way += routines.Way(" (" + by + ")")
			}
			ways = append(ways, string(way))
		}
		if line.Holds {
			line.Title += " (holds)"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", line.Name, line.Title, strings.Join(ways, ", "))
	}
	return table.Flush()
}

// routineJSONLines prints an object a line.
func routineJSONLines[T any](out io.Writer, objects []T) error {
	encoder := json.NewEncoder(out)
	for _, object := range objects {
		if err := encoder.Encode(object); err != nil {
			return err
		}
	}
	return nil
}
