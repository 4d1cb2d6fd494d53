package main

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"strconv"

	"github.com/spf13/cobra"

	"hvdiag/can/adapter"
	"hvdiag/internal/sim"
)

func init() { registerUnder("sim", simServeCommand) }

const serveHost = "127.0.0.1"

func simServeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve SCENARIO",
		Short: "Offer the simulated car as a live socketcand bus",
		Long: `Prints a source to paste, and serves the simulated car there in real time until Ctrl-C.
The scenario starts when the first client connects. All clients share the one car, and may
send to it.`,
		Example: `  hvdiag sim serve hvil.lid_open
  hvdiag check socketcand://127.0.0.1:29536/can0 --duration 10`,
		Args: arguments("SCENARIO"),
	}
	listen := cmd.Flags().String("listen", serveHost+":29536",
		"the `HOST:PORT` to listen on; with no host it is loopback, and port 0 is any free one")
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return runSimServe(cmd, args[0], *listen) }
	return cmd
}

func runSimServe(cmd *cobra.Command, name, address string) error {
	if _, err := loadSettings(cmd); err != nil {
		return err
	}
	scenario, err := sim.Load(simName(name))
	if err != nil {
		return err
	}
	car, err := sim.New(scenario, sim.Options{Endless: true, RealTime: true})
	if err != nil {
		return err
	}
	listener, err := serveListener(address)
	if err != nil {
		return err
	}
	at := *listener.Addr().(*net.TCPAddr)
	if !at.IP.IsLoopback() {
		say(cmd.ErrOrStderr(), "socketcand has no password: anyone who can reach %v can use this simulated car", &at)
	}
	if at.IP.IsUnspecified() {
		at.IP = net.ParseIP(serveHost)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "socketcand://%v/can0\n", &at)
	say(cmd.ErrOrStderr(), "serving the simulated car (%s), which starts with the first client; Ctrl-C ends",
		scenario.Name)
	return adapter.Serve(cmd.Context(), listener, car)
}

func serveListener(address string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		host, port = "", address
	}
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return nil, fmt.Errorf("--listen %q has no port: give HOST:PORT, such as %s:29536", address, serveHost)
	}
	address = net.JoinHostPort(cmp.Or(host, serveHost), port)
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s (%w): give --listen another address; port 0 is any free one",
			address, cmp.Or(errors.Unwrap(err), err))
	}
	return listener, nil
}
