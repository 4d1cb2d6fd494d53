package main

import (
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/replay/player"
)

var (
	_ map[player.Mark]bool
	_                                                                           = player.Mark{From: *new(time.Duration)}
	_                                                                           = player.Mark{To: *new(time.Duration)}
	_                                                                           = player.Mark{Rise: *new(int64)}
	_ func(*diag.Engine, func(*diag.Engine) int64) *player.Player[*diag.Engine] = player.New[*diag.Engine]
	_ player.Player[*diag.Engine]
	_ func() error                          = new(player.Player[*diag.Engine]).Close
	_ func() (*diag.Engine, error)          = new(player.Player[*diag.Engine]).Last
	_ func(r can.Reader)                    = new(player.Player[*diag.Engine]).Load
	_ func() (before *diag.Engine, ok bool) = new(player.Player[*diag.Engine]).Next
	_ func()                                = new(player.Player[*diag.Engine]).Pause
	_ func()                                = new(player.Player[*diag.Engine]).Play
	_ func() (before *diag.Engine, ok bool) = new(player.Player[*diag.Engine]).Previous
	_ func(at time.Duration)                = new(player.Player[*diag.Engine]).Seek
	_ func(speed float64)                   = new(player.Player[*diag.Engine]).SetSpeed
	_ func() *diag.Engine                   = new(player.Player[*diag.Engine]).State
	_ func() player.Status                  = new(player.Player[*diag.Engine]).Status
	_ func(frames int)                      = new(player.Player[*diag.Engine]).Step
	_ func(now time.Time)                   = new(player.Player[*diag.Engine]).Tick
	_ map[player.State[*diag.Engine]]bool
	_ player.State[*diag.Engine] = (interface {
		Advance(time.Duration)
		Clone() *diag.Engine
		Feed(*can.Frame)
		Now() time.Duration
	})(nil)
	_ func(time.Duration)  = (*new(player.State[*diag.Engine])).Advance
	_ func() *diag.Engine  = (*new(player.State[*diag.Engine])).Clone
	_ func(*can.Frame)     = (*new(player.State[*diag.Engine])).Feed
	_ func() time.Duration = (*new(player.State[*diag.Engine])).Now
	_ player.Status
	_ = player.Status{At: *new(time.Duration)}
	_ = player.Status{Start: *new(time.Duration)}
	_ = player.Status{End: *new(time.Duration)}
	_ = player.Status{Frame: *new(int)}
	_ = player.Status{Frames: *new(int)}
	_ = player.Status{Untimed: *new(bool)}
	_ = player.Status{Playing: *new(bool)}
	_ = player.Status{Speed: *new(float64)}
	_ = player.Status{Loaded: *new(bool)}
	_ = player.Status{Ended: *new(bool)}
	_ = player.Status{Skipped: *new(time.Duration)}
	_ = player.Status{Err: *new(error)}
	_ = player.Status{Marks: *new([]player.Mark)}
)
