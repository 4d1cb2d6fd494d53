package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/calc"
)

func init() { register(calcCommand) }

func calcCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "calc",
		Short: "Apply the formulas to readings from a meter",
		Long: "Apply the formulas to readings from a meter, or size parts with them.\n" +
			"Values take SI prefixes and units: 6mF, 1.2M, 1.5s.",
	}
	for _, c := range calc.All {
		cmd.AddCommand(calculationCommand(c))
		first, _, _ := strings.Cut(c.Example, "\n")
		cmd.Example = strings.TrimPrefix(cmd.Example+"\n"+first, "\n")
	}
	return cmd
}

func calculationCommand(c calc.Calculation) *cobra.Command {
	cmd := &cobra.Command{Use: c.Name, Short: c.Short, Example: c.Example, Args: arguments()}
	values := calc.Values{}
	for _, in := range c.Inputs {
		name := map[string]string{
			"V": "in `volts`", "F": "in `farads`", "s": "in `seconds`",
			"ohm": "in `ohms`", "": "as a whole `number`",
		}[in.Unit]
		cmd.Flags().Func(in.Name, fmt.Sprintf("%s, %s", in.Help, name), func(text string) (err error) {
			values[in.Name], err = in.Read(text)
			return err
		})
	}
	format := cmd.Flags().String("format", "text", "print the result as `FORMAT`: text or json")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		for _, in := range c.Inputs {
			if !in.Optional && values[in.Name] == nil {
				return fmt.Errorf("--%s is missing: give %s (see %s --help)", in.Name, in.Help, cmd.CommandPath())
			}
		}
		result, err := c.Run(values)
		switch {
		case err != nil:
			return err
		case *format == "json":
			return result.WriteJSON(cmd.OutOrStdout())
		case *format == "text":
			return result.WriteText(cmd.OutOrStdout())
		}
		return fmt.Errorf("--format is %q: use text or json", *format)
	}
	return cmd
}
