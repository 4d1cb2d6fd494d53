package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/term"

	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/replay"
)

func (s *Source) openLog(ctx context.Context, cfg *settings.Settings, o Options) (err error) {
	switch {
	case o.Transmit:
		if err := Misnamed(s.Name); err != nil {
			return err
		}
		return fmt.Errorf("%s is a log, and nothing can be sent to a log: "+
			"name an adapter (see hvdiag ports) or sim:SCENARIO", s.title())
	case s.Kind == File:
		if err = Misnamed(s.Name); err == nil {
			s.Log, err = replay.Open(s.Name)
		}
	default:
		if s.Log, err = s.openPipe(ctx, cfg); err != nil {
			err = fmt.Errorf("%s: %w", s.title(), err)
		}
	}
	if err == nil {
		s.Reader, s.closers = s.Log, append(s.closers, s.Log)
	}
	return err
}

func (s *Source) openPipe(ctx context.Context, cfg *settings.Settings) (*replay.Log, error) {
	open := func() (io.ReadCloser, error) { return os.Open(s.Name) }
	if s.Name == "-" {
		if term.IsTerminal(int(os.Stdin.Fd())) {
			return nil, errors.New("it is the keyboard: pipe a log in, as in candump -L can0 | hvdiag check -")
		}
		if info, err := os.Stdin.Stat(); err == nil && info.Mode().IsRegular() {
			return replay.NewLog(os.Stdin) // it has a size, and can seek
		}
		open = func() (io.ReadCloser, error) { return io.NopCloser(os.Stdin), nil }
	}
	var deadline time.Time
	if cfg.Duration > 0 {
		deadline = time.Now().Add(cfg.End())
	}
	s.pipe = newPipe(ctx, open, deadline)
	s.closers = append(s.closers, s.pipe)
	log, err := replay.NewLog(s.pipe)
	if err != nil && s.pipe.gaveUp.Load() {
		return nil, errors.New("no frame came within --duration: " +
			"wake the car, and check the program that feeds the pipe")
	}
	return log, err
}

// title names the source in a message.
func (s *Source) title() string { return Title(s.Name) }

// Title returns what to call a source in a message.
func Title(name string) string {
	if name == "-" {
		return "standard input"
	}
	return name
}

func (s *Source) logNotes() (notes []string) {
	summary := s.Log.Summary()
	if summary.Skipped == 1 {
		notes = append(notes, "skipped 1 line or record that is not a frame: "+summary.FirstSkipped)
	} else if summary.Skipped > 1 {
		notes = append(notes, fmt.Sprintf("skipped %d lines or records that are not frames; the first: %s",
			summary.Skipped, summary.FirstSkipped))
	}
	if s.pipe != nil && s.pipe.gaveUp.Load() {
		notes = append(notes, "the pipe fell silent before its frames had covered --duration")
	}
	return append(notes, summary.Warnings...)
}

var (
	canInterface = regexp.MustCompile(`^(v|sl)?can\d+$`)
	serialPort   = regexp.MustCompile(`^(/dev/(tty[A-Z.]|cu\.|rfcomm|serial/)|(?i:COM\d+$))`)
	scheme       = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9]+:`) // one letter is a drive
)

// Misnamed returns an error for a name that is no log, and was surely meant as another kind of source.
func Misnamed(name string) error {
	switch info, err := os.Stat(name); {
	case serialPort.MatchString(name) && (err != nil || info.Mode()&fs.ModeDevice != 0):
		return fmt.Errorf("%[1]s is a serial port: say what is on it, as in slcan:%[1]s, gvret:%[1]s or elm:%[1]s",
			name)
	case err == nil, errors.Is(err, fs.ErrPermission):
		return nil
	case strings.TrimSpace(name) == "":
		return errors.New("the source's name is empty: name a log, an adapter or sim:SCENARIO")
	case canInterface.MatchString(name):
		return fmt.Errorf("%[1]s: no such file; for the network interface use socketcan:%[1]s", name)
	case isScenario(name):
		return fmt.Errorf("%[1]s: no such file; for the simulated car use sim:%[1]s", name)
	case slices.Contains(settings.Words("require"), name):
		return fmt.Errorf("%s: no such file; join checks with commas, as in --require hvil,battery", name)
	case scheme.MatchString(name):
		return fmt.Errorf("%s: no such file, and no such kind of source: "+
			"use sim:, socketcan:, slcan:, gvret:, elm:, gvret://, elm://, panda:// or socketcand://", name)
	}
	return nil
}
