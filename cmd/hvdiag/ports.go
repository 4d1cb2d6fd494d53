package main

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"hvdiag/can/adapter"
)

func init() { register(portsCommand) }

func portsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "ports",
		Short: "List the adapters that are plugged in, as sources to paste",
		Long: `Lists CAN interfaces, and USB and Bluetooth serial ports, a source a line. A port that does
not tell what it is appears once for each protocol that it might speak. Nothing is opened, and
no network is searched: give a network adapter as gvret://HOST, elm://HOST, panda://HOST or
socketcand://HOST/can0.`,
		Example: "  hvdiag ports",
		Args:    arguments(),
		RunE:    runPorts,
	}
}

func runPorts(cmd *cobra.Command, _ []string) error {
	ports, listErr := adapter.Ports()
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for _, port := range ports {
		fmt.Fprintf(table, "%s\t%s\n", port.Source, port.Description)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	if len(ports) == 0 && listErr == nil {
		say(cmd.ErrOrStderr(), "no adapter found: plug one in, or give a network one as gvret://HOST, elm://HOST, panda://HOST or socketcand://HOST/can0; sim:healthy needs none")
	}
	return listErr
}
