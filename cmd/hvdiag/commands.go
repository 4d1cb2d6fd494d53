package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"hvdiag/internal/typo"
)

// builders holds what the commands' files have registered, by parent; the root's name is "".
var builders = map[string][]func() *cobra.Command{}

// register adds a command to the root. A command's file calls it from init.
func register(build func() *cobra.Command) { registerUnder("", build) }

// registerUnder adds a command to one of the root's, such as "sim".
func registerUnder(parent string, build func() *cobra.Command) {
	builders[parent] = append(builders[parent], build)
}

func addCommands(parent *cobra.Command, name string) {
	for _, build := range builders[name] {
		cmd := build()
		addCommands(cmd, strings.TrimSpace(name+" "+cmd.Name()))
		parent.AddCommand(cmd)
	}
}

// requireSubcommands makes each command that only groups others refuse a name that it does not
// have. Cobra would print its help and call that success.
func requireSubcommands(parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		requireSubcommands(cmd)
		if cmd.Runnable() || !cmd.HasSubCommands() {
			continue
		}
		cmd.Args, cmd.FParseErrWhitelist.UnknownFlags = cobra.ArbitraryArgs, true
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return fmt.Errorf("%s needs one of its commands, before any flag: %s (see %s --help)",
					cmd.Name(), strings.Join(commandNames(cmd), ", "), cmd.CommandPath())
			}
			return noCommand(cmd, args[0])
		}
	}
}

// helpTopic refuses help on a command that there is not, where Cobra would give its parent's.
func helpTopic(help *cobra.Command, args []string) error {
	cmd, rest, err := help.Root().Find(args)
	if err == nil && len(rest) > 0 && cmd.HasSubCommands() {
		return noCommand(cmd, rest[0])
	}
	return err
}

func noCommand(parent *cobra.Command, typed string) error {
	return fmt.Errorf("%s has no command %q: %s", parent.Name(), typed, typo.Advice(typed, commandNames(parent)...))
}

func commandNames(parent *cobra.Command) (names []string) {
	for _, cmd := range parent.Commands() {
		if cmd.IsAvailableCommand() {
			names = append(names, cmd.Name())
		}
	}
	return names
}

// arguments checks the count of a command's arguments against their names, which are written as
// in its usage line: "IN", "[LOG]" for one that may be left out, "SOURCE..." for one or more.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		usage := strings.TrimSuffix(cmd.UseLine(), " [flags]")
		switch {
		case len(args) < len(names) && !strings.HasPrefix(names[len(args)], "["):
			return fmt.Errorf("%s is missing: use %s (see %s --help)",
				strings.TrimSuffix(names[len(args)], "..."), usage, cmd.CommandPath())
		case len(args) > len(names) && !strings.Contains(strings.Join(names, ""), "..."):
			return fmt.Errorf("%q is one argument too many: use %s, and quote a name that has spaces",
				args[len(names)], usage)
		}
		return nil
	}
}
