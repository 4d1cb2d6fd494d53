package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os/signal"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/cmd/hvdiag/internal/decode"
	"hvdiag/cmd/hvdiag/internal/progress"
	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/plain"
)

func init() { register(decodeCommand) }

type decodeFlags struct {
	files, signals []string
	format         string
}

func decodeCommand() *cobra.Command {
	var flags decodeFlags
	cmd := &cobra.Command{
		Use:   "decode SOURCE",
		Short: "Print the signals in a log or on a live bus",
		Long: "Print the signals in a log or on a live bus, as your DBC files define them or, without --dbc,\n" +
			"as the vehicle's profile does. Times are seconds since the first frame.",
		Example: `  hvdiag decode sim:healthy --signal '*volt*'
  hvdiag decode drive.blf --dbc car.dbc --format jsonl
  hvdiag decode drive.log --signal 'BMS_status.*' --from 1:30 --format csv > status.csv
  hvdiag decode socketcan:can0 --dbc pack.dbc --dbc charger.dbc`,
		Args: arguments("SOURCE"),
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	cmd.Flags().StringArrayVar(&flags.files, "dbc", nil,
		"decode with this DBC `FILE`, not with the vehicle's profile; may be repeated")
	cmd.Flags().StringSliceVar(&flags.signals, "signal", nil,
		"print only signals that match this `GLOB`, such as '*volt*' or 'Message.*'; may be repeated")
	cmd.Flags().StringVar(&flags.format, "format", "text", "`WORD`: text, jsonl or csv")
	addFlags(cmd, "profile", "bus", "from", "until", "duration", "bitrate", "ack")
	return cmd
}

// decoding is where a run's definitions come from.
type decoding struct {
	catalogue decode.Catalogue
	ids       []uint32 // worth passing, for adapters that must filter
	// What to say and to end with if no frame has a definition.
	noneKnown       string
	noneKnownStatus exitStatus
}

func (flags *decodeFlags) run(cmd *cobra.Command, name string) error {
	if err := decode.CheckFormat(flags.format); err != nil {
		return err
	}
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	var d *decoding
	if len(flags.files) > 0 {
		d, err = flags.byFiles(cmd)
	} else {
		d, err = flags.byProfile(cfg)
	}
	if err != nil {
		return err
	}
	count, err := flags.print(cmd, name, cfg, d)
	switch {
	case decode.ClosedPipe(err):
		return nil
	case err != nil:
		return err
	case count.Frames == 0:
		say(cmd.ErrOrStderr(), "%s: no data frame came", source.Title(name))
		return exitInconclusive
	case count.Known == 0:
		say(cmd.ErrOrStderr(), "%s: frames came, but %s", source.Title(name), d.noneKnown)
		return d.noneKnownStatus
	case count.Printed == 0:
		say(cmd.ErrOrStderr(), "%s: no frame holds a signal that matches --signal; "+
			"leave it out to see those that there are", source.Title(name))
	}
	return nil
}

func (flags *decodeFlags) print(
	cmd *cobra.Command, name string, cfg *settings.Settings, d *decoding,
) (decode.Count, error) {
	stderr := cmd.ErrOrStderr()
	tell := sayOnce(stderr)
	options := source.Options{IDs: d.ids, Notify: tell}
	barTo := stderr
	if isTerminal(cmd.OutOrStdout()) {
		barTo = io.Discard
	}
	bar := progress.New(barTo, name, 1)
	defer bar.Close()
	options.Progress = bar.Part(0)
	src, err := source.Open(cmd.Context(), name, cfg, options)
	if err != nil {
		return decode.Count{}, err
	}
	defer src.Close()

	signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is an error, and the adapter is closed in order
	printer := decode.NewPrinter(cmd.OutOrStdout(), flags.format, flags.signals)
	var frames can.Reader = src
	if src.Kind == source.Adapter && cfg.From == 0 {
		frames = &decode.Woken{Reader: src}
	}
	count, err := decode.Run(frames, src.Kind == source.Pipe || src.Kind == source.Adapter, d.catalogue, printer)
	if failed := printer.Close(); failed != nil {
		return count, fmt.Errorf("cannot write to standard output: %w", plain.Cause(failed))
	}
	bar.Close()
	for _, note := range src.Notes() {
		tell(note)
	}
	return count, cmp.Or(err, src.Close())
}

func (flags *decodeFlags) byFiles(cmd *cobra.Command) (*decoding, error) {
	if cmd.Flags().Changed("profile") {
		return nil, errors.New("--dbc and --profile both say how to decode: give only one")
	}
	files, err := decode.LoadFiles(flags.files)
	if err != nil {
		return nil, err
	}
	for _, warning := range files.Warnings {
		say(cmd.ErrOrStderr(), "%s", warning)
	}
	filter := decode.Filter(flags.signals)
	return &decoding{
		catalogue: files, ids: filter.IDs(files.Messages),
		noneKnown: "none has an id that the DBC defines; check that the DBC is for this bus",
	}, filter.Check(files.Messages)
}

func (flags *decodeFlags) byProfile(cfg *settings.Settings) (*decoding, error) {
	options, err := cfg.Engine()
	if err != nil {
		return nil, err
	}
	engine, err := diag.New(options)
	if err != nil {
		return nil, err
	}
	d := &decoding{
		catalogue: engine, ids: engine.IDs(), noneKnownStatus: exitInconclusive,
		noneKnown: "no vehicle was recognised; name one with --profile, or give its signals with --dbc",
	}
	if len(options.Profiles) > 0 {
		d.noneKnown = "none is one that the profile defines; check the bus, or give its signals with --dbc"
	}
	if len(flags.signals) == 0 {
		return d, nil
	}
	// A pattern may match a signal of any profile that the traffic may turn out to fit.
	var messages []*dbc.Message
	for _, p := range options.Profiles {
		messages = append(messages, p.Messages...)
	}
	for _, name := range profile.Names() {
		p, err := profile.Load(name)
		if err != nil {
			return nil, err
		}
		if p.Monitor || !slices.ContainsFunc(options.Profiles, func(p *profile.Profile) bool { return !p.Monitor }) {
			messages = append(messages, p.Messages...)
		}
	}
	return d, decode.Filter(flags.signals).Check(messages)
}
