package main

import "github.com/spf13/cobra"

func init() { register(simCommand) }

func simCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "sim",
		Short: "List, write or serve the simulated car's scenarios",
		Long: `The simulated car needs no hardware. Any command takes it as the source sim:SCENARIO,
where SCENARIO is healthy, a finding's code, or a file of your own.`,
		Example: `  hvdiag sim list
  hvdiag sim write hvil.lid_open lid.log
  hvdiag check sim:hvil.lid_open`,
	}
}
