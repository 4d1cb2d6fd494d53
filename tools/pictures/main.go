//go:build unix

// Pictures remakes the manual's pictures. It builds hvdiag, runs it on a pseudo-terminal with the
// simulated car, presses keys as a user would, and draws what the terminal shows. In the top folder:
//
//	go run ./tools/pictures [-out FOLDER] [NAME...]
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"hvdiag/internal/testkit/picture"
	"hvdiag/internal/testkit/terminal"
)

// The window, in cells.
const width, height = 120, 40

// scene is one picture. With replay set, the scenario is first written to a log of that name.
type scene struct {
	name, scenario, replay string
	light                  bool
	steps                  []step
}

// step is keys to type, and a text to wait for.
type step struct{ keys, until string }

const endKey = "\x1b[F"

var scenes = []scene{
	{name: "high-voltage", scenario: "contactor.welded", steps: []step{{"", "FAULT"}, {"", "running 0:15"}}},
	{name: "devices", scenario: "battery.imbalance", replay: "sim-imbalance.log",
		steps: []step{{"2" + endKey, "■ end"}}},
	{name: "hvil", scenario: "flapping", replay: "sim-flapping.log",
		steps: []step{{"3" + endKey, "■ end"}, {",,,,,,,,,,", "paused"}}},
	{name: "isolation", scenario: "isolation.low", replay: "sim-leak.log", steps: []step{{"4" + endKey, "■ end"}}},
	{name: "precharge", scenario: "precharge.stalled", replay: "sim-stalled.log", light: true,
		steps: []step{{"5" + endKey, "■ end"}}},
	{name: "routine", scenario: "contactor.blocked",
		steps: []step{{"", "✗ blocked"}, {"r", "✓ HVIL seen OK"}, {"feim", "Enter: feim"}}},
}

func main() {
	log.SetFlags(0)
	out := flag.String("out", filepath.Join("docs", "images"), "the `folder` for the pictures")
	flag.Parse()
	if err := remake(*out, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func remake(out string, names []string) error {
	for _, name := range names {
		if !slices.ContainsFunc(scenes, func(s scene) bool { return s.name == name }) {
			return fmt.Errorf("there is no picture %q", name)
		}
	}
	home, err := os.MkdirTemp("", "pictures")
	if err != nil {
		return err
	}
	defer os.RemoveAll(home)
	build := exec.Command("go", "build", "-o", home, "./cmd/hvdiag")
	if err := errors.Join(os.MkdirAll(out, 0o777), run(build)); err != nil {
		return err
	}
	for _, s := range scenes {
		if len(names) > 0 && !slices.Contains(names, s.name) {
			continue
		}
		path := filepath.Join(out, s.name+".png")
		if err := s.shoot(home, path); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		fmt.Println(path)
	}
	return nil
}

func run(cmd *exec.Cmd) error {
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, out)
	}
	return nil
}

// hvdiag returns the built program, kept from the user's own settings and journal.
func hvdiag(home string, args ...string) *exec.Cmd {
	cmd := exec.Command(filepath.Join(home, "hvdiag"), args...)
	cmd.Dir, cmd.Env = home, []string{"HOME=" + home, "TERM=xterm-256color", "COLORTERM=truecolor"}
	return cmd
}

func (s scene) shoot(home, path string) error {
	source, scheme := "sim:"+s.scenario, picture.Dark
	if s.light {
		scheme = picture.Light
	}
	if s.replay != "" {
		if err := run(hvdiag(home, "sim", "write", s.scenario, s.replay)); err != nil {
			return err
		}
		source = s.replay
	}
	term, err := terminal.Start(hvdiag(home, source), terminal.Options{Width: width, Height: height, Light: s.light})
	if err != nil {
		return err
	}
	defer term.Close()
	for _, step := range append([]step{{"", "q quit"}}, s.steps...) {
		if err := errors.Join(term.Type(step.keys), term.Wait(step.until)); err != nil {
			return err
		}
	}
	return picture.Save(path, settled(term), scheme)
}

// settled returns the screen once all keys have had their effect, between two redraws.
func settled(term *terminal.Terminal) string {
	time.Sleep(300 * time.Millisecond)
	for {
		screen := term.Screen()
		if time.Sleep(20 * time.Millisecond); screen == term.Screen() {
			return screen
		}
	}
}
