//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"hvdiag/internal/sim"
	"hvdiag/internal/testkit/terminal"
)

// The keys from the list of sources, counted from its end since this machine may have adapters.
const (
	toSimulator = "\x1b[F\r"
	toNetwork   = "\x1b[Fk\r"
	toLogs      = "\x1b[Fkk\r"
)

func (u user) connects(keys string, sees ...string) {
	u.Helper()
	u.does("c", "Simulated car")
	u.does(keys, sees...)
}

func TestConnectingTransmitsOnlyWithAllowWrite(t *testing.T) {
	modes := map[string]string{"--allow-write=false": "not transmitting", "--allow-write": "  transmitting"}
	for flag, mode := range modes {
		t.Run(flag, func(t *testing.T) {
			t.Parallel()
			source, _ := serveBus(t, simulatedBus(t, "healthy", sim.Options{Endless: true, RealTime: true}))
			u := sitAt(t, inFolder(t.TempDir(), flag), smallest)
			u.does("", "SIMULATOR")
			u.connects(toNetwork+"socketcand\r"+source+"\r", "● live", "Tesla", mode)
			u.does("q")
			u.wantsExit(0)
		})
	}
}

func TestConnectingKeepsEveryRecordingAndShowsTheWholeOfALog(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "lid.log"), simulatedLog(t, "hvil.lid_open"), 0o600); err != nil {
		t.Fatal(err)
	}
	source, _ := serveBus(t, simulatedBus(t, "healthy", sim.Options{Endless: true, RealTime: true}))
	u := sitAt(t, inFolder(folder, "--record", "bus.log.gz", "--until", "1s"), terminal.Options{Width: 120, Height: 40})
	u.does("", "REC bus.log.gz", "Tesla")
	u.connects(toNetwork+"socketcand\r"+source+"\r", "ends the recording")
	u.does("\r", "● live", "REC bus-2.log.gz", "Tesla")
	u.connects(toLogs+"/bus-2.log.gz\r\r", "still being recorded")
	u.does("\x1b", "type a path")
	u.does("/lid.log\r\r", "· lid.log")
	u.does("n", "FAULT")
	u.connects(toSimulator, "SIMULATOR")
	u.does("q")
	u.wantsExit(0)
	for _, log := range []string{"bus.log.gz", "bus-2.log.gz"} {
		out, _ := inFolder(folder, "check", "--format", "json", log).CombinedOutput()
		if !strings.Contains(string(out), `"profile":"tesla-3y"`) || !strings.Contains(string(out), `"skipped":0`) {
			t.Errorf("%s: %s", log, out)
		}
	}
}

func TestAnOpenPortIsNotOpenedAgain(t *testing.T) {
	var s screenSources
	release, err := s.reserve(&sourceUse{name: "slcan:/dev/ttyUSB0"})
	if err != nil {
		t.Fatal(err)
	}
	for name, free := range map[string]bool{"slcan:/dev/ttyUSB0": false, "elm:/dev/ttyUSB0": false, "elm:COM3": true} {
		if _, err := s.reserve(&sourceUse{name: name}); (err == nil) != free {
			t.Errorf("%s: %v", name, err)
		}
	}
	release()
	if _, err := s.reserve(&sourceUse{name: "elm:/dev/ttyUSB0"}); err != nil {
		t.Error(err)
	}
}
