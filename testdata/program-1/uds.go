package main

import (
	"context"
	"time"

	"hvdiag/can/isotp"
	"hvdiag/can/uds"
)

var (
	_ uds.Client
	_                                                                                    = uds.Client{Trace: *new(func(request bool, message []byte) error)}
	_ func(ctx context.Context) error                                                    = new(uds.Client).KeepAlive
	_ func(ctx context.Context, identifier uint16) ([]byte, error)                       = new(uds.Client).Read
	_ func(ctx context.Context, request []byte) ([]byte, error)                          = new(uds.Client).Request
	_ func(ctx context.Context, level byte, key func(seed []byte) ([]byte, error)) error = new(uds.Client).Unlock
	_ func(ctx context.Context, identifier uint16, data []byte) error                    = new(uds.Client).Write
	_ error                                                                              = uds.ErrPending
	_ time.Duration                                                                      = uds.KeepAlivePeriod
	_                                                                                    = map[bool]int{false: 0, uds.KeepAlivePeriod == 2000000000: 1}
	_ func(bus *isotp.Bus, config isotp.Config) *uds.Client                              = uds.NewClient
	_ map[uds.Refusal]bool
	_               = uds.Refusal{Service: *new(byte)}
	_               = uds.Refusal{Code: *new(byte)}
	_ func() string = new(uds.Refusal).Error
)
