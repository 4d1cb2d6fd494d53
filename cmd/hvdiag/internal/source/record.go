package source

import (
	"errors"

	"hvdiag/can"
	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/replay"
)

// checkRecord comes before the source is opened, so that a mistake costs no connection.
func checkRecord(name string, cfg *settings.Settings) error {
	if cfg.Record == "-" {
		return errors.New("--record needs a file, as standard output is taken: " +
			"for frames there use hvdiag record SOURCE -")
	}
	return RefuseInput(cfg.Record, append([]string{name, cfg.File}, cfg.Profiles...)...)
}

func (s *Source) record(cfg *settings.Settings, failed func(error)) error {
	if cfg.Record == "" {
		return nil
	}
	source := &lastResult{Reader: s.Reader}
	recorder, err := replay.Record(source, cfg.Record, cfg.Overwrite)
	if err != nil {
		return err
	}
	if s.Simulated() {
		recorder.MarkSimulated()
	}
	if s.Reader, s.closers = recorder, append(s.closers, recorder); failed != nil {
		s.Reader = &outliving{recorder, source, failed}
	}
	return nil
}

// lastResult remembers what the last read returned.
type lastResult struct {
	can.Reader
	err error
}

func (r *lastResult) ReadFrame(f *can.Frame) error {
	r.err = r.Reader.ReadFrame(f)
	return r.err
}

// outliving reads on when its recorder fails, which it tells by an error that the source did not give.
type outliving struct {
	frames can.Reader
	source *lastResult
	failed func(error)
}

func (r *outliving) ReadFrame(f *can.Frame) error {
	if err := r.frames.ReadFrame(f); !errors.Is(err, r.source.err) {
		r.frames = r.source
		r.failed(err)
	}
	return r.source.err
}
