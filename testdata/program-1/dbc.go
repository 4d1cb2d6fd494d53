package main

import (
	"time"

	"hvdiag/can/dbc"
)

var (
	_ dbc.Database
	_                                             = dbc.Database{Messages: *new([]*dbc.Message)}
	_                                             = dbc.Database{Warnings: *new([]string)}
	_ func(id uint32, extended bool) *dbc.Message = new(dbc.Database).Find
	_ func(path string) (*dbc.Database, error)    = dbc.Load
	_ dbc.Message
	_                                                       = dbc.Message{ID: *new(uint32)}
	_                                                       = dbc.Message{Extended: *new(bool)}
	_                                                       = dbc.Message{Name: *new(string)}
	_                                                       = dbc.Message{Sender: *new(string)}
	_                                                       = dbc.Message{Comment: *new(string)}
	_                                                       = dbc.Message{Length: *new(int)}
	_                                                       = dbc.Message{Period: *new(time.Duration)}
	_                                                       = dbc.Message{Signals: *new([]*dbc.Signal)}
	_ func(dst []dbc.Value, data []byte) []dbc.Value        = new(dbc.Message).Decode
	_ func(name string) *dbc.Signal                         = new(dbc.Message).Signal
	_ func(name string, text []byte) (*dbc.Database, error) = dbc.Parse
	_ dbc.Signal
	_                                                         = dbc.Signal{Name: *new(string)}
	_                                                         = dbc.Signal{Unit: *new(string)}
	_                                                         = dbc.Signal{Comment: *new(string)}
	_                                                         = dbc.Signal{Start: *new(int)}
	_                                                         = dbc.Signal{Length: *new(int)}
	_                                                         = dbc.Signal{BigEndian: *new(bool)}
	_                                                         = dbc.Signal{Signed: *new(bool)}
	_                                                         = dbc.Signal{Float: *new(bool)}
	_                                                         = dbc.Signal{Multiplexer: *new(bool)}
	_                                                         = dbc.Signal{Scale: *new(float64)}
	_                                                         = dbc.Signal{Offset: *new(float64)}
	_ func(b []byte, raw uint64) []byte                       = new(dbc.Signal).Append
	_ func(data []byte) (physical float64, ok bool)           = new(dbc.Signal).Decode
	_ func(data []byte, physical float64) bool                = new(dbc.Signal).Encode
	_ func(raw uint64) string                                 = new(dbc.Signal).Label
	_ func() map[int64]string                                 = new(dbc.Signal).Labels
	_ func() (multiplexer *dbc.Signal, value uint64, ok bool) = new(dbc.Signal).Page
	_ map[dbc.Value]bool
	_ = dbc.Value{Index: *new(int)}
	_ = dbc.Value{Raw: *new(uint64)}
	_ = dbc.Value{Physical: *new(float64)}
)
