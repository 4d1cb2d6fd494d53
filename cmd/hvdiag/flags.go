package main

import (
	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/settings"
)

// addFlags gives a command those of the common flags that it uses. Their values come from loadSettings.
func addFlags(cmd *cobra.Command, names ...string) {
	settings.AddFlags(cmd.Flags(), names...)
	for _, name := range names {
		if words := settings.Words(name); words != nil {
			complete := cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
			_ = cmd.RegisterFlagCompletionFunc(name, complete) // the flag is there, and new
		}
	}
}

// loadSettings merges a command's common flags, the environment and the settings file.
func loadSettings(cmd *cobra.Command) (*settings.Settings, error) {
	cfg, err := settings.Load(cmd.Flags())
	if err != nil {
		return nil, err
	}
	for _, warning := range cfg.Warnings {
		say(cmd.ErrOrStderr(), "%s", warning)
	}
	return cfg, nil
}
