package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/tui"
)

// screenSources opens the sources of one run of the screen.
type screenSources struct {
	cmd *cobra.Command
	cfg *settings.Settings

	mu sync.Mutex
	// inUse holds the sources that are open or opening, each with the file that it is recorded to.
	inUse []*sourceUse
}

type sourceUse struct{ name, recording string }

// connect opens a source that the user chose on the screen. The stretch of time that the flags give is that of the
// first source: in another it could hide a fault. With --record, an adapter is recorded to a new file.
func (s *screenSources) connect(ctx context.Context, name string) (tui.Options, error) {
	cfg := *s.cfg
	cfg.From, cfg.Until, cfg.Duration, cfg.Record, cfg.Overwrite = 0, 0, 0, "", false
	if s.cfg.Record != "" && source.KindOf(name) == source.Adapter {
		cfg.Record = nextFreeName(s.cfg.Record)
	}
	return s.open(ctx, name, &cfg)
}

// open returns all that the screen needs to show a source.
func (s *screenSources) open(ctx context.Context, name string, cfg *settings.Settings) (o tui.Options, err error) {
	if o.Engine, err = cfg.Engine(); err != nil {
		return o, err
	}
	if o.Routines, err = routineOptions(s.cmd, name); err != nil {
		return o, err
	}
	release, err := s.reserve(&sourceUse{name, cfg.Record})
	if err != nil {
		return o, err
	}
	src, err := openForScreen(ctx, name, cfg, &o)
	if err != nil {
		release()
		return o, err
	}
	interrupt := o.Source.Interrupt
	o.Source.Close = func() error {
		defer release()
		interrupt()
		return src.Close()
	}
	return o, nil
}

// reserve refuses an adapter that is open already, since setting it up again would disturb it, and a log that is
// still being written, since its end would be missing.
func (s *screenSources) reserve(wanted *sourceUse) (release func(), err error) {
	const cure = "connect to the simulated car first, which closes it"
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, use := range s.inUse {
		switch {
		case source.KindOf(wanted.name) == source.Adapter && use.name == wanted.name:
			return nil, fmt.Errorf("%s is open already, and reconnects by itself", use.name)
		case device(use.name) != "" && device(use.name) == device(wanted.name):
			return nil, fmt.Errorf("that port is open as %s: %s", use.name, cure)
		case use.recording != "" && source.RefuseInput(use.recording, wanted.name) != nil:
			return nil, fmt.Errorf("%s is still being recorded: %s", use.recording, cure)
		}
	}
	s.inUse = append(s.inUse, wanted)
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.inUse = slices.DeleteFunc(s.inUse, func(use *sourceUse) bool { return use == wanted })
	}, nil
}

// device is the serial port in an adapter's name, or "" if it has none.
func device(name string) string {
	_, port, _ := strings.Cut(name, ":")
	serial := strings.HasPrefix(port, "/dev/") || strings.HasPrefix(strings.ToUpper(port), "COM")
	if !serial || source.KindOf(name) != source.Adapter {
		return ""
	}
	return port
}

// nextFreeName numbers a file's name before the endings that give its format: drive.log.gz becomes drive-2.log.gz.
func nextFreeName(path string) string {
	ending := filepath.Ext(path)
	if strings.EqualFold(ending, ".gz") || strings.EqualFold(ending, ".zst") {
		ending = filepath.Ext(strings.TrimSuffix(path, ending)) + ending
	}
	for n := 2; ; n++ {
		name := fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, ending), n, ending)
		if _, err := os.Lstat(name); err != nil {
			return name
		}
	}
}
