package main

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"hvdiag/internal/sim"
)

func init() {
	registerUnder("sim", simBindingsCommand)
	registerUnder("sim", simKeyCommand)
}

func simBindingsCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "bindings",
		Short:   "Print the simulator's bindings for routines, as an example of the format",
		Example: `  hvdiag sim bindings > workshop.yaml`,
		Args:    arguments(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(sim.Bindings())
			return err
		},
	}
}

func simKeyCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "key LEVEL",
		Short: "Give the key to a simulated ECU's seed, as an example of a key program",
		Long: "Read a seed in hex from standard input and print its key in hex, as a --key-command program does.\n" +
			"LEVEL is in hex. The key is the simulator's own invention, and opens no real ECU.",
		Example: `  echo 53494D00112233445566778899AABBCC | hvdiag sim key 05`,
		Args:    arguments("LEVEL"),
		RunE:    func(cmd *cobra.Command, args []string) error { return runSimKey(cmd, args[0]) },
	}
}

func runSimKey(cmd *cobra.Command, levelText string) error {
	const longest = 1 << 14 // characters: ISO-TP's longest message, in hex with spaces
	level, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(levelText), "0x"), 16, 8)
	if err != nil {
		return fmt.Errorf("LEVEL is %q: give one byte in hex, such as 05", levelText)
	}
	text, err := io.ReadAll(io.LimitReader(cmd.InOrStdin(), longest))
	if err != nil {
		return fmt.Errorf("cannot read the seed: %w", err)
	}
	seed, err := hex.DecodeString(strings.Join(strings.Fields(string(text)), ""))
	if err != nil || len(seed) == 0 {
		return errors.New("standard input holds no seed: give it in hex, two digits a byte")
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%X\n", sim.Key(byte(level), seed))
	return err
}
