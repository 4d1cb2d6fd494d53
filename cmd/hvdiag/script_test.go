package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"hvdiag/internal/testkit/reference"
)

// TestMain puts hvdiag on the PATH of every test here.
func TestMain(m *testing.M) {
	// The live tests wait in real time, so more can run at once than there are cores. A flag still overrides this.
	_ = flag.Set("test.parallel", strconv.Itoa(max(runtime.GOMAXPROCS(0), 8)))
	testscript.Main(m, map[string]func(){"hvdiag": main})
}

// TestScripts runs testdata/script. Beside testscript's own commands and conditions there are:
//
//	status N PROGRAM ARGS...   run it, and want that exit status
//	lines stdout|stderr|FILE N want that many lines
//	refused PATTERN ARGS...    run hvdiag, and want status 2, no output and one line that matches
//	[shared]                   the reference data is in $SHARED
//	[peer:PROGRAM]             that program is installed
//
// Both conditions fail the test instead of being false where NEED_REFERENCE_DATA is set.
func TestScripts(t *testing.T) {
	root := reference.Root(t)
	shared := filepath.Join(root, "..", "shared")
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, append(ownHome(env.WorkDir), "SHARED="+shared, "ROOT="+root)...)
			return nil
		},
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"status": wantStatus, "lines": wantLines, "refused": wantRefusal},
		Condition: func(name string) (bool, error) { return available(name, shared) },
	})
}

// ownHome returns the variables that keep hvdiag out of the real user's folders.
func ownHome(folder string) []string {
	home := filepath.Join(folder, ".home")
	config, state := filepath.Join(home, "config"), filepath.Join(home, "state")
	return []string{"HOME=" + home, "USERPROFILE=" + home, "XDG_CONFIG_HOME=" + config, "AppData=" + config,
		"XDG_STATE_HOME=" + state, "LocalAppData=" + state}
}

func available(condition, shared string) (bool, error) {
	var err error
	if program, ok := strings.CutPrefix(condition, "peer:"); ok {
		_, err = exec.LookPath(program)
	} else if condition == "shared" {
		_, err = os.Stat(filepath.Join(shared, "captures"))
	} else {
		return false, errors.New("no such condition")
	}
	if os.Getenv("NEED_REFERENCE_DATA") != "" {
		return err == nil, err
	}
	return err == nil, nil
}

func wantStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARGS...")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

func wantRefusal(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) < 1 {
		ts.Fatalf("usage: refused PATTERN ARGS...")
	}
	wantStatus(ts, negated, append([]string{"2", "hvdiag"}, args[1:]...))
	wantLines(ts, negated, []string{"stderr", "1"})
	if !regexp.MustCompile(args[0]).MatchString(ts.ReadFile("stderr")) || ts.ReadFile("stdout") != "" {
		ts.Fatalf("want no output, and an error that matches %s", args[0])
	}
}

func wantLines(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: lines stdout|stderr|FILE N")
	}
	if got := strings.Count(ts.ReadFile(args[0]), "\n"); strconv.Itoa(got) != args[1] {
		ts.Fatalf("%s has %d lines, want %s", args[0], got, args[1])
	}
}
