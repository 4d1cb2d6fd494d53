package main

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"hvdiag/internal/sim"
)

func init() {
	registerUnder("sim", simListCommand)
	registerUnder("sim", simShowCommand)
}

func simListCommand() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the scenarios: healthy, and one for each finding code",
		Example: `  hvdiag sim list
  hvdiag sim list --all`,
		Args: arguments(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			scenarios := sim.Scenarios()
			if all {
				scenarios = sim.All()
			}
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, s := range scenarios {
				fmt.Fprintf(table, "%s\t%s\n", s.Name, s.Description)
			}
			return table.Flush()
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "also list the other healthy cars, and a fault that comes and goes")
	return cmd
}

func simShowCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "show SCENARIO",
		Short: "Print a scenario's file, to start your own from",
		Example: `  hvdiag sim show isolation.low > my.yaml
  hvdiag check sim:my.yaml`,
		Args: arguments("SCENARIO"),
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := sim.Source(simName(args[0]))
			if err == nil {
				_, err = cmd.OutOrStdout().Write(text)
			}
			return err
		},
	}
}
