package main

import (
	"time"

	"hvdiag/can"
)

var (
	_ can.Flags = can.BRS
	_           = map[bool]int{false: 0, can.BRS == 16: 1}
	_ can.Flags = can.ESI
	_           = map[bool]int{false: 0, can.ESI == 32: 1}
	_ error     = can.ErrQuiet
	_ can.Flags = can.Error
	_           = map[bool]int{false: 0, can.Error == 4: 1}
	_ can.Flags = can.Extended
	_           = map[bool]int{false: 0, can.Extended == 1: 1}
	_ can.Flags = can.FD
	_           = map[bool]int{false: 0, can.FD == 8: 1}
	_ map[can.Flags]bool
	_ = can.Flags(*new(uint8))
	_ map[can.Frame]bool
	_                                      = can.Frame{Time: *new(time.Duration)}
	_                                      = can.Frame{ID: *new(uint32)}
	_                                      = can.Frame{Lost: *new(uint32)}
	_                                      = can.Frame{Bus: *new(uint16)}
	_                                      = can.Frame{Flags: *new(can.Flags)}
	_                                      = can.Frame{Len: *new(uint8)}
	_                                      = can.Frame{Data: *new([64]byte)}
	_ func(b []byte) []byte                = new(can.Frame).Append
	_ func(b []byte) []byte                = new(can.Frame).AppendID
	_ func(flags can.Flags) bool           = new(can.Frame).Is
	_ func() []byte                        = new(can.Frame).Payload
	_ func(data []byte)                    = new(can.Frame).SetPayload
	_ func() string                        = value[can.Frame]().String
	_ int                                  = can.MaxExtendedID
	_                                      = map[bool]int{false: 0, can.MaxExtendedID == 536870911: 1}
	_ int                                  = can.MaxStandardID
	_                                      = map[bool]int{false: 0, can.MaxStandardID == 2047: 1}
	_ func(text string) (can.Frame, error) = can.Parse
	_ time.Duration                        = can.QuietAfter
	_                                      = map[bool]int{false: 0, can.QuietAfter == 10000000: 1}
	_ map[can.ReadWriter]bool
	_ can.ReadWriter = (interface {
		can.Reader
		can.Writer
	})(nil)
	_ func(*can.Frame) error = (*new(can.ReadWriter)).ReadFrame
	_ func(*can.Frame) error = (*new(can.ReadWriter)).WriteFrame
	_ map[can.Reader]bool
	_ can.Reader             = (interface{ ReadFrame(*can.Frame) error })(nil)
	_ func(*can.Frame) error = (*new(can.Reader)).ReadFrame
	_ can.Flags              = can.Remote
	_                        = map[bool]int{false: 0, can.Remote == 2: 1}
	_ can.Flags              = can.Sent
	_                        = map[bool]int{false: 0, can.Sent == 64: 1}
	_ can.Flags              = can.Untimed
	_                        = map[bool]int{false: 0, can.Untimed == 128: 1}
	_ map[can.Writer]bool
	_ can.Writer             = (interface{ WriteFrame(*can.Frame) error })(nil)
	_ func(*can.Frame) error = (*new(can.Writer)).WriteFrame
)
