package main

import (
	"charm.land/lipgloss/v2"
	"hvdiag/diag"
	"hvdiag/panels"
)

var (
	_ panels.Tone = panels.Accent
	_             = map[bool]int{false: 0, panels.Accent == 4: 1}
	_ panels.Tone = panels.AccentBadge
	_             = map[bool]int{false: 0, panels.AccentBadge == 15: 1}
	_ map[panels.Action]bool
	_             = panels.Action{Key: *new(string)}
	_             = panels.Action{Label: *new(string)}
	_ panels.Tone = panels.Bad
	_             = map[bool]int{false: 0, panels.Bad == 7: 1}
	_ panels.Tone = panels.BadBadge
	_             = map[bool]int{false: 0, panels.BadBadge == 13: 1}
	_ panels.Body
	_                                                   = panels.Body{Text: *new(string)}
	_                                                   = panels.Body{Rows: *new(int)}
	_                                                   = panels.Body{Lines: *new(int)}
	_ func(x int, y int) (panels.Target, bool)          = value[panels.Body]().At
	_ panels.Tab                                        = panels.Bus
	_                                                   = map[bool]int{false: 0, panels.Bus == 6: 1}
	_ func(s *diag.Snapshot, row int) string            = panels.Device
	_ panels.Tab                                        = panels.Devices
	_                                                   = map[bool]int{false: 0, panels.Devices == 1: 1}
	_ func(s *diag.Snapshot, v panels.View) panels.Body = panels.Draw
	_ panels.Tone                                       = panels.Faint
	_                                                   = map[bool]int{false: 0, panels.Faint == 3: 1}
	_ panels.Tab                                        = panels.Findings
	_                                                   = map[bool]int{false: 0, panels.Findings == 5: 1}
	_ panels.Tone                                       = panels.Good
	_                                                   = map[bool]int{false: 0, panels.Good == 5: 1}
	_ panels.Tone                                       = panels.GoodBadge
	_                                                   = map[bool]int{false: 0, panels.GoodBadge == 11: 1}
	_ panels.Tab                                        = panels.HVIL
	_                                                   = map[bool]int{false: 0, panels.HVIL == 2: 1}
	_ panels.Tab                                        = panels.HighVoltage
	_                                                   = map[bool]int{false: 0, panels.HighVoltage == 0: 1}
	_ panels.Tab                                        = panels.Isolation
	_                                                   = map[bool]int{false: 0, panels.Isolation == 3: 1}
	_ panels.Tone                                       = panels.Live
	_                                                   = map[bool]int{false: 0, panels.Live == 8: 1}
	_ panels.Tone                                       = panels.LiveBadge
	_                                                   = map[bool]int{false: 0, panels.LiveBadge == 16: 1}
	_ func(s *diag.Snapshot, code string) panels.Target = panels.Locate
	_ panels.Tone                                       = panels.Muted
	_                                                   = map[bool]int{false: 0, panels.Muted == 2: 1}
	_ panels.Tone                                       = panels.MutedBadge
	_                                                   = map[bool]int{false: 0, panels.MutedBadge == 14: 1}
	_ panels.Tone                                       = panels.Plain
	_                                                   = map[bool]int{false: 0, panels.Plain == 0: 1}
	_ panels.Tab                                        = panels.Precharge
	_                                                   = map[bool]int{false: 0, panels.Precharge == 4: 1}
	_ panels.Tone                                       = panels.Strong
	_                                                   = map[bool]int{false: 0, panels.Strong == 1: 1}
	_ map[panels.Tab]bool
	_ = panels.Tab(*new(int))
	_ map[panels.Target]bool
	_ = panels.Target{Tab: *new(panels.Tab)}
	_ = panels.Target{Row: *new(int)}
	_ = panels.Target{Line: *new(int)}
	_ = panels.Target{Key: *new(string)}
	_ map[panels.Theme]bool
	_                                       = panels.Theme{Light: *new(bool)}
	_                                       = panels.Theme{NoColor: *new(bool)}
	_                                       = panels.Theme{ASCII: *new(bool)}
	_ func(text string) string              = value[panels.Theme]().Fold
	_ func(tone panels.Tone) lipgloss.Style = value[panels.Theme]().Style
	_ map[panels.Tone]bool
	_ = panels.Tone(*new(uint8))
	_ panels.View
	_             = panels.View{Tab: *new(panels.Tab)}
	_             = panels.View{Width: *new(int)}
	_             = panels.View{Height: *new(int)}
	_             = panels.View{Theme: *new(panels.Theme)}
	_             = panels.View{Row: *new(int)}
	_             = panels.View{Line: *new(int)}
	_             = panels.View{Search: *new(string)}
	_             = panels.View{Actions: *new([]panels.Action)}
	_ panels.Tone = panels.Warn
	_             = map[bool]int{false: 0, panels.Warn == 6: 1}
	_ panels.Tone = panels.WarnBadge
	_             = map[bool]int{false: 0, panels.WarnBadge == 12: 1}
)
