package main

import (
	"fmt"
	"runtime"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"hvdiag/can/adapter"
)

func init() { register(portsCommand) }

func portsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "ports",
		Short: "List the adapters that are plugged in, as sources to paste",
		Long: `Lists CAN interfaces, the adapters of vendors' drivers, and USB and Bluetooth serial ports, a
source a line. A port that does not tell what it is appears once for each protocol that it might
speak. A J2534 device appears whenever its driver is installed. Nothing is opened, and no network
is searched: give a network adapter as slcan://HOST, gvret://HOST, elm://HOST, panda://HOST or
socketcand://HOST/can0.`,
		Example: "  hvdiag ports",
		Args:    arguments(),
		RunE:    runPorts,
	}
}

var driverHints = map[string]string{
	"windows": " (PEAK, Kvaser and J2534 need their makers' drivers installed)",
	"darwin":  " (PEAK needs MacCAN's PCBUSB library installed)",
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
		say(cmd.ErrOrStderr(), "no adapter found: plug one in%s, or give a network one as slcan://HOST, gvret://HOST, "+
			"elm://HOST, panda://HOST or socketcand://HOST/can0; sim:healthy needs none", driverHints[runtime.GOOS])
	}
	return listErr
}
