//go:build unix

// Pictures remakes the manual's pictures. It builds hvdiag, runs it on a pseudo-terminal with the
// simulated car, presses keys as a user would, and draws what the terminal shows. In the top folder:
//
//	go run ./tools/pictures [-out FOLDER] [SCENE...]
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"hvdiag/internal/testkit/picture"
	"hvdiag/internal/testkit/terminal"
)

// foundFault is an exit status of hvdiag.
const foundFault = 1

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
			return fmt.Errorf("there is no scene %q", name)
		}
	}
	work, err := os.MkdirTemp("", "pictures")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	build := exec.Command("go", "build", "-o", work, "./cmd/hvdiag")
	if err := errors.Join(os.MkdirAll(out, 0o777), run(build)); err != nil {
		return err
	}
	// The simulated cars run in real time, so the scenes are played side by side, and drawn afterwards.
	screens, failures := make([]map[string]string, len(scenes)), make([]error, len(scenes))
	var playing sync.WaitGroup
	for i, s := range scenes {
		if len(names) == 0 || slices.Contains(names, s.name) {
			playing.Go(func() { screens[i], failures[i] = s.play(work) })
		}
	}
	playing.Wait()
	for i, s := range scenes {
		if err := cmp.Or(failures[i], s.draw(screens[i], out)); err != nil {
			failures[i] = fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return errors.Join(failures...)
}

func run(cmd *exec.Cmd) error {
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, out)
	}
	return nil
}

// hvdiag returns the built program, with a home of the scene's own for its settings and journal.
func (s scene) hvdiag(work, args string) *exec.Cmd {
	cmd := exec.Command(filepath.Join(work, "hvdiag"), strings.Fields(args)...)
	cmd.Dir, cmd.Env = work, []string{"HOME=" + filepath.Join(work, s.name), "TERM=xterm-256color", "COLORTERM=truecolor"}
	return cmd
}

// play returns the scene's screens, by the names of their pictures.
func (s scene) play(work string) (map[string]string, error) {
	for _, args := range s.first {
		var exit *exec.ExitError
		if err := run(s.hvdiag(work, args)); err != nil && (!errors.As(err, &exit) || exit.ExitCode() != foundFault) {
			return nil, err
		}
	}
	term, err := terminal.Start(s.hvdiag(work, s.args), s.window)
	if err != nil {
		return nil, err
	}
	defer term.Close()
	screens := map[string]string{}
	for _, step := range s.steps {
		if err := errors.Join(term.Type(step.keys), term.Wait(step.until)); err != nil {
			return nil, err
		}
		if screen := settled(term); step.picture != "" {
			screens[step.picture] = screen
		}
	}
	return screens, nil
}

func (s scene) draw(screens map[string]string, out string) error {
	scheme := picture.Dark
	if s.window.Light {
		scheme = picture.Light
	}
	for name, screen := range screens {
		path := filepath.Join(out, name+".png")
		if err := picture.Save(path, screen, scheme); err != nil {
			return err
		}
		fmt.Println(path)
	}
	return nil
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
