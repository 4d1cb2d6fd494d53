package main

import (
	"context"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
)

var (
	_ map[isotp.Assembler]bool
	_ func(payload []byte) (message []byte, done bool) = new(isotp.Assembler).Feed
	_ map[isotp.Bus]bool
	_ func() error                          = new(isotp.Bus).CatchUp
	_ func() (*can.Frame, error)            = new(isotp.Bus).Next
	_ func() time.Duration                  = new(isotp.Bus).Now
	_ func(config isotp.Config) *isotp.Conn = new(isotp.Bus).Open
	_ map[isotp.Config]bool
	_ = isotp.Config{Send: *new(uint32)}
	_ = isotp.Config{Receive: *new(uint32)}
	_ = isotp.Config{Extended: *new(bool)}
	_ = isotp.Config{Bus: *new(uint16)}
	_ = isotp.Config{Pad: *new(byte)}
	_ = isotp.Config{Unpadded: *new(bool)}
	_ = isotp.Config{BlockSize: *new(uint8)}
	_ = isotp.Config{Gap: *new(time.Duration)}
	_ isotp.Conn
	_ func(ctx context.Context, wait time.Duration) ([]byte, error) = new(isotp.Conn).Receive
	_ func(ctx context.Context, message []byte) error               = new(isotp.Conn).Send
	_ isotp.Endpoint
	_ func() (at time.Duration, ok bool)                         = new(isotp.Endpoint).Due
	_ func(f *can.Frame) (message []byte, err error)             = new(isotp.Endpoint).Feed
	_ func(now time.Duration, f *can.Frame) (ok bool, err error) = new(isotp.Endpoint).Next
	_ func() bool                                                = new(isotp.Endpoint).Receiving
	_ func()                                                     = new(isotp.Endpoint).Reset
	_ func(message []byte) error                                 = new(isotp.Endpoint).Send
	_ func() bool                                                = new(isotp.Endpoint).Sending
	_ error                                                      = isotp.ErrBehind
	_ error                                                      = isotp.ErrFlow
	_ error                                                      = isotp.ErrNotSent
	_ error                                                      = isotp.ErrOverflow
	_ error                                                      = isotp.ErrSequence
	_ error                                                      = isotp.ErrSilent
	_ error                                                      = isotp.ErrTimeout
	_ int                                                        = isotp.MaxLength
	_                                                            = map[bool]int{false: 0, isotp.MaxLength == 4095: 1}
	_ func(r can.Reader, w can.Writer) *isotp.Bus                = isotp.NewBus
	_ func(config isotp.Config) *isotp.Endpoint                  = isotp.NewEndpoint
)
