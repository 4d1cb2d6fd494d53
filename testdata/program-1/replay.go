package main

import (
	"io"

	"hvdiag/can"
	"hvdiag/replay"
)

var (
	_ func(path string) (string, error) = replay.FormatOf
	_ replay.Log
	_ func() error                                                              = new(replay.Log).Close
	_ func() (done int64, total int64)                                          = new(replay.Log).Progress
	_ func(f *can.Frame) error                                                  = new(replay.Log).ReadFrame
	_ func() replay.Summary                                                     = new(replay.Log).Summary
	_ func(r io.Reader) (*replay.Log, error)                                    = replay.NewLog
	_ func(w io.Writer, format string) (*replay.Writer, error)                  = replay.NewWriter
	_ func(path string) (*replay.Log, error)                                    = replay.Open
	_ func(r can.Reader, path string, overwrite bool) (*replay.Recorder, error) = replay.Record
	_ map[replay.Recorder]bool
	_ func() error             = new(replay.Recorder).Close
	_ func(f *can.Frame) error = new(replay.Recorder).ReadFrame
	_ replay.Summary
	_ = replay.Summary{Format: *new(string)}
	_ = replay.Summary{Skipped: *new(int)}
	_ = replay.Summary{FirstSkipped: *new(string)}
	_ = replay.Summary{Warnings: *new([]string)}
	_ replay.Writer
	_ func() error             = new(replay.Writer).Close
	_ func() error             = new(replay.Writer).Flush
	_ func(log *replay.Log)    = new(replay.Writer).NameBusesAs
	_ func() []string          = new(replay.Writer).Warnings
	_ func(f *can.Frame) error = new(replay.Writer).WriteFrame
)
