package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/internal/typo"
)

const helpWidth = 100 // columns

// writeUsage is Cobra's help with the examples last, where the eye lands.
func writeUsage(cmd *cobra.Command) error {
	var b strings.Builder
	b.WriteString("Usage:\n")
	if !cmd.HasAvailableSubCommands() || !cmd.HasParent() {
		fmt.Fprintf(&b, "  %s\n", cmd.UseLine())
	}
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(&b, "  %s COMMAND\n\nCommands, each with its own --help:\n", cmd.CommandPath())
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(&b, "  %-*s %s\n", sub.NamePadding(), sub.Name(), sub.Short)
			}
		}
	}
	fmt.Fprintf(&b, "\nFlags:\n%s", cmd.Flags().FlagUsagesWrapped(helpWidth))
	if cmd.HasExample() {
		fmt.Fprintf(&b, "\nExamples:\n%s\n", cmd.Example)
	}
	_, err := fmt.Fprint(cmd.OutOrStderr(), b.String())
	return err
}

// explainFlag words a mistake in the flags so that it says what to do.
func explainFlag(cmd *cobra.Command, err error) error {
	if !cmd.HasParent() {
		if err := mistypedCommand(cmd, cmd.Flags().Args()); err != nil {
			return err // whose flag it probably is
		}
	}
	help := fmt.Sprintf("see %s --help", cmd.CommandPath())
	if e, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		if e.GetFlag().Value.Type() == "bool" {
			return fmt.Errorf("--%s takes no value: give it alone, or leave it out", e.GetFlag().Name)
		} else if strings.Contains(e.Unwrap().Error(), "strconv.") {
			return fmt.Errorf("--%s is %q: give a plain number in its range (%s)", e.GetFlag().Name, e.GetValue(), help)
		}
		return fmt.Errorf("--%s is %q: %w", e.GetFlag().Name, e.GetValue(), e.Unwrap())
	}
	if e, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		return missingValue(cmd, e.GetFlag())
	}
	if e, ok := errors.AsType[*pflag.NotExistError](err); ok {
		typed, dashes := e.GetSpecifiedName(), "--"
		if letters := e.GetSpecifiedShortnames(); letters != "" {
			typed, dashes = strings.Split(letters, "=")[0], "-"
		}
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		if meant := typo.Nearest(typed, names...); meant != "" {
			help = "did you mean --" + meant + "?"
		} else if slices.Contains(names, "format") && slices.Contains(settings.Words("format"), typed) {
			help = "did you mean --format " + typed + "?"
		}
		return fmt.Errorf("unknown flag %s%s for %s: %s", dashes, typed, cmd.CommandPath(), help)
	}
	return fmt.Errorf("%w: %s", err, help)
}

// swallowedFlag refuses a flag that was read as another's value, as in --output --ascii, or in
// -output, which is -o utput. Either would otherwise make a file of that name.
func swallowedFlag(cmd *cobra.Command) (err error) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		value, _, _ := strings.Cut(f.Value.String(), "=")
		if name, dashed := strings.CutPrefix(value, "--"); dashed && cmd.Flags().Lookup(name) != nil {
			err = missingValue(cmd, f)
		} else if f.Shorthand != "" && cmd.Flags().Lookup(f.Shorthand+value) != nil {
			err = fmt.Errorf("-%[1]s needs two dashes: write --%[1]s", f.Shorthand+value)
		}
	})
	return err
}

func missingValue(cmd *cobra.Command, f *pflag.Flag) error {
	value, _ := pflag.UnquoteUsage(f)
	return fmt.Errorf("--%[1]s needs a value: write --%[1]s %s (see %s --help)", f.Name, value, cmd.CommandPath())
}

// mistypedCommand refuses a first argument that is no source and looks like a command, so that the
// user is not sent looking for a file.
func mistypedCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 || strings.ContainsAny(args[0], `./\:*?`) ||
		source.KindOf(args[0]) != source.File || source.Misnamed(args[0]) != nil {
		return nil
	}
	if _, err := os.Lstat(args[0]); err == nil {
		return nil
	}
	advice := typo.Advice(args[0], commandNames(root)...)
	var deeper []string
	for _, parent := range root.Commands() {
		if slices.Contains(commandNames(parent), args[0]) {
			deeper = append(deeper, parent.CommandPath()+" "+args[0])
		}
	}
	if len(deeper) > 0 {
		advice = "did you mean " + strings.Join(deeper, " or ") + "?"
	} else if args[0] == "version" {
		advice = "use --version"
	}
	return fmt.Errorf("%s: no such file, and an unknown command: %s", args[0], advice)
}
