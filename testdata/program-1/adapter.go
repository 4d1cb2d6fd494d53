package main

import (
	"context"
	"net"

	"hvdiag/can"
	"hvdiag/can/adapter"
)

var (
	_ map[adapter.Conn]bool
	_                                                                   = adapter.Conn{Listener: *new(adapter.Listener)}
	_ func() error                                                      = new(adapter.Conn).Close
	_ func(request uint32, response uint32, extended bool)              = new(adapter.Conn).Pair
	_ func(f *can.Frame) error                                          = new(adapter.Conn).ReadFrame
	_ func() adapter.Status                                             = new(adapter.Conn).Status
	_ func(f *can.Frame) error                                          = new(adapter.Conn).WriteFrame
	_ func(source string, o adapter.Options) (*adapter.Conn, error)     = adapter.Connect
	_ func(source string) bool                                          = adapter.IsAddress
	_ func(source string, o adapter.Options) (*adapter.Listener, error) = adapter.Listen
	_ map[adapter.Listener]bool
	_ func() error             = new(adapter.Listener).Close
	_ func(f *can.Frame) error = new(adapter.Listener).ReadFrame
	_ func() adapter.Status    = new(adapter.Listener).Status
	_ adapter.Options
	_ = adapter.Options{Bitrate: *new(int)}
	_ = adapter.Options{Ack: *new(bool)}
	_ = adapter.Options{IDs: *new([]uint32)}
	_ = adapter.Options{Bus: *new(int)}
	_ map[adapter.Port]bool
	_                                                                            = adapter.Port{Source: *new(string)}
	_                                                                            = adapter.Port{Description: *new(string)}
	_ func() ([]adapter.Port, error)                                             = adapter.Ports
	_ func(ctx context.Context, listener net.Listener, bus can.ReadWriter) error = adapter.Serve
	_ map[adapter.Status]bool
	_ = adapter.Status{Kind: *new(string)}
	_ = adapter.Status{Connected: *new(bool)}
	_ = adapter.Status{Mode: *new(string)}
	_ = adapter.Status{Notice: *new(string)}
	_ = adapter.Status{Trouble: *new(string)}
	_ = adapter.Status{Lost: *new(uint64)}
)
