package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/plain"
)

func init() { register(profileCommand) }

func profileCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "profile",
		Short: "List the vehicles, and copy or check a profile",
		Example: `  hvdiag profile list
  hvdiag profile show bench > my-pack.yaml
  hvdiag profile check my-pack.yaml drive.log`,
	}
	cmd.AddCommand(&cobra.Command{
		Use: "list", Short: "List the built-in profiles", Example: "  hvdiag profile list", Args: arguments(),
		RunE: func(cmd *cobra.Command, _ []string) error { return listProfiles(cmd.OutOrStdout()) },
	}, &cobra.Command{
		Use: "show NAME", Short: "Print a built-in profile as one file, to start your own from",
		Example: "  hvdiag profile show bench > my-pack.yaml", Args: arguments("NAME"),
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := profile.Text(args[0])
			if err == nil {
				_, err = cmd.OutOrStdout().Write(text)
			}
			return err
		},
	}, profileCheckCommand())
	return cmd
}

func listProfiles(w io.Writer) error {
	profiles, err := profile.BuiltIn()
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, p := range profiles {
		engine, err := diag.New(diag.Options{Profiles: []*profile.Profile{p}})
		if err != nil {
			return err
		}
		var checks []string
		for _, c := range engine.Snapshot().Checks {
			if c.Possible {
				checks = append(checks, c.Name)
			}
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", p.Name, p.Title, strings.Join(checks, ", "))
	}
	return table.Flush()
}

func profileCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check FILE [LOG]",
		Short: "Check a profile, and show what it makes of a log",
		Long: `Check a profile for mistakes, and say which checks it has signals for. With a log, also show what
each reading resolves to and which checks can be judged. The exit status is 0 for a sound profile,
whatever the car's health, and 2 for one with a mistake.`,
		Example: "  hvdiag profile check my-pack.yaml\n  hvdiag profile check my-pack.yaml drive.log",
		Args:    arguments("FILE", "[LOG]"),
		RunE:    runProfileCheck,
	}
	addFlags(cmd, "bus", "from", "until", "duration")
	return cmd
}

func runProfileCheck(cmd *cobra.Command, args []string) error {
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	p, err := profile.Load(args[0])
	if err != nil {
		return err
	}
	engine, err := diag.New(diag.Options{Profiles: []*profile.Profile{p}})
	if err != nil {
		return err
	}
	notes := p.Warnings
	if len(args) > 1 {
		if source.KindOf(args[1]) == source.Adapter {
			return fmt.Errorf("%s is a live bus, not a log: make one with hvdiag record", args[1])
		}
		src, err := source.Open(cmd.Context(), args[1], cfg, source.Options{})
		if err != nil {
			return err
		}
		defer src.Close()
		if err := src.Feed(engine); err != nil {
			return err
		}
		notes = append(src.Notes(), notes...)
	}
	for _, note := range notes {
		say(cmd.ErrOrStderr(), "%s", note)
	}
	return writeProfileCheck(cmd.OutOrStdout(), p, engine.Snapshot(), len(args) > 1)
}

func writeProfileCheck(w io.Writer, p *profile.Profile, s *diag.Snapshot, withLog bool) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s (%s) is a valid profile.\n", plain.Text(p.Name), plain.Text(p.Title))
	if withLog {
		recognised := "The traffic does not fit its `recognise`, so it applies only when named, " +
			"and routines will not run."
		if s.Recognised {
			recognised = fmt.Sprintf("It is recognised on bus %d.", s.Bus)
		}
		fmt.Fprintf(table, "%s\nOf %d frames, %d were dropped for a wrong length or checksum.\n",
			recognised, s.Frames, s.Dropped)
	}

	fmt.Fprintln(table, "\nReadings")
	for _, name := range p.Readings() {
		r := s.Reading(name)
		shown := r.Label
		if withLog {
			shown = r.String()
		}
		fmt.Fprintf(table, "  %s\t%s\t%s\n", name, plain.Text(shown), plain.Text(strings.Join(p.Signals(name), ", ")))
	}

	fmt.Fprintln(table, "\nChecks")
	for _, c := range s.Checks {
		var state string
		switch {
		case c.Result != diag.Unknown:
			state = "judged: " + string(c.Result)
		case !c.Possible:
			state = "cannot be judged: the profile has no reading for it"
		case withLog:
			state = "not judged: " + c.Why
		default:
			state = "can be judged"
		}
		fmt.Fprintf(table, "  %s\t%s\n", c.Name, state)
	}
	return table.Flush()
}
