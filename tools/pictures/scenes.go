//go:build unix

package main

import "hvdiag/internal/testkit/terminal"

// scene is one run of hvdiag with args, after the runs in first.
type scene struct {
	name, args string
	first      []string
	window     terminal.Options
	steps      []step
}

// step is keys to type, a text to wait for, and the name of the picture to take then, if any.
type step struct{ keys, until, picture string }

const enter, esc, up, end = "\r", "\x1b", "\x1b[A", "\x1b[F"

var (
	small      = terminal.Options{Width: 80, Height: 24}
	large      = terminal.Options{Width: 120, Height: 40}
	largeLight = terminal.Options{Width: 120, Height: 40, Light: true}
)

// replayed is a picture of a log of a scenario, on a tab and at its end. More steps may come before the picture.
func replayed(name, scenario, tab string, window terminal.Options, more ...step) scene {
	log := "sim-" + name + ".log"
	steps := append([]step{{"", "q quit", ""}, {tab + end, "■ end", ""}}, more...)
	steps[len(steps)-1].picture = name
	return scene{name, log, []string{"sim write " + scenario + " " + log}, window, steps}
}

var scenes = []scene{
	{name: "high-voltage", args: "sim:hvil.lid_open", window: large, steps: []step{{"", "running 0:08", "high-voltage"}}},
	replayed("devices", "battery.imbalance", "2", large),
	replayed("hvil", "flapping", "3", large, step{",,,,,,", "paused", ""}),
	replayed("isolation", "isolation.low", "4", large),
	replayed("precharge", "precharge.stalled", "5", largeLight),

	// The walk-throughs of docs/guide.md, key for key and as far as their proofs.
	{name: "no-start", args: "sim:hvil.lid_open", window: small, steps: []step{
		{"", "✗ INTERLOCK", "guide-stopped"},
		{"6", "↳ ✗ contactor.blocked", ""},
		{enter, "lid switch", ""},
		{"m", "FAULT earlier", ""},
		{"1", "came up", ""},
		{"", "Earlier: The interlock loop is open", ""},
		{"", "✓ 5.2", "guide-came-up"},
	}},
	{name: "code", args: "sim:isolation.low", window: small, steps: []step{
		{"", "FAULT", ""},
		{"4", "near brick 82.", "guide-leak"},
		{"m", "10.2 MΩ", ""},
		{"6r", "✓ no other fault", "routine"},
		{"clear-isolation" + enter, "PROVED", ""},
		{"r", "Type clear-blocked-contactors", ""},
		{"clear-blocked-contactors" + enter, "PROVED", ""},
		{"", "→  closed", ""},
	}},
	{name: "dropouts", args: "sim:flapping --record drive.log", window: small, steps: []step{
		{"", "q quit", ""},
		{"3b", "bell is on", ""},
		{"", "3 dropouts, now", ""},
		{"", "car says ✗ vehicle open   voltages ✗ vehicle open", "guide-dropouts"},
		{"m", "WAS OPEN", ""},
		{"", "dropouts, 20.", ""},
	}},
	{name: "obd", args: "sim:obd-egmp-leak", window: small, steps: []step{
		{"", "d scan", ""},
		{"d", "holds codes", "guide-scan"},
		{up + up, "Next steps", ""},
		{"m", "mended", ""},
		{"r", "Type clear-codes", ""},
		{"clear-codes" + enter, "PROVED", ""},
	}},
	{name: "bench", args: "sim:precharge.too_fast", window: small, steps: []step{
		{"", "WARNING", ""},
		{"5", "too fast", "guide-bench"},
		{"mo", "Type open-contactors", ""},
		{"open-contactors" + enter, "0:02", ""},
		{esc, "PROVED", ""},
		{esc, "✓ ok", ""},
	}},
	{name: "customer", args: "compare before.json after.json", window: terminal.Options{Width: 80, Height: 38},
		first: []string{"check sim:hvil.lid_open --output before.json", "check sim:healthy --output after.json"},
		steps: []step{{"", "only a meter", "guide-compare"}}},
}
