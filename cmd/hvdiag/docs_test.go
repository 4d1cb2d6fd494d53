package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"hvdiag/internal/testkit/reference"
)

var (
	shellBlock = regexp.MustCompile("(?ms)^ *```sh\n(.*?)^ *```")
	// A command is a line, with any that continue it and any here-document that it opens.
	shellCommand = regexp.MustCompile(`(?m)^(?:.*<<-?\s*['"]?EOF.*\n(?s:.*?)^\s*EOF|(?:.*\\\n)*.+)$`)
	wantedStatus = regexp.MustCompile(`#\s*exit (\d)\b`)
	// These need the checkout, and CI runs them itself.
	needsCheckout = regexp.MustCompile(`^(go |git |\.ci/|tools/)`)
)

// TestTheManualsCommands runs each page's sh blocks in order, in one shell and a folder that holds only
// testdata. Each command must exit 0, or as a comment such as "# exit 1" says.
func TestTheManualsCommands(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("bash is not installed")
	}
	root := reference.Root(t)
	var pages []string
	for _, pattern := range []string{"README.md", "testdata/*.md", "docs/*.md", "docs/*/*.md"} {
		found, _ := fs.Glob(os.DirFS(root), pattern)
		if pages = append(pages, found...); len(found) == 0 {
			t.Fatalf("no page is %s", pattern)
		}
	}
	for _, page := range pages {
		text, err := os.ReadFile(filepath.Join(root, page))
		if err != nil {
			t.Fatal(err)
		}
		if script := pageScript(strings.ReplaceAll(string(text), "\r", "")); script != "" {
			t.Run(page, func(t *testing.T) {
				t.Parallel()
				if stderr, err := runShell(t, script); err != nil {
					t.Errorf("%v\n%s", err, stderr)
				}
			})
		}
	}
}

func TestTheManualsCommandsCanFail(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("bash is not installed")
	}
	for block, passes := range map[string]bool{
		"cat > a <<'EOF'\nfalse\nEOF\ntest -s \\\n  a": true,
		"go run ./cmd/hvdiag --version\ngo test ./...": true,
		"hvdiag check missing.log  # exit 2":           true,
		"hvdiag check missing.log\ntrue":               false,
		"hvdiag --version  # exit 1":                   false,
	} {
		if stderr, err := runShell(t, pageScript("```sh\n"+block+"\n```\n```text\nfalse\n```")); (err == nil) != passes {
			t.Errorf("%q gives %v\n%s", block, err, stderr)
		}
	}
}

func pageScript(page string) string {
	var script strings.Builder
	for _, block := range shellBlock.FindAllStringSubmatch(page, -1) {
		for _, command := range shellCommand.FindAllString(block[1], -1) {
			command = strings.ReplaceAll(strings.TrimSpace(command), "go run ./cmd/hvdiag", "hvdiag")
			if command == "" || command[0] == '#' || needsCheckout.MatchString(command) {
				continue
			}
			want := append(wantedStatus.FindStringSubmatch(command), "", "")[1]
			fmt.Fprintf(&script, "%s\nwant %s '%s'\n", command, cmp.Or(want, "0"), strings.ReplaceAll(command, "'", `'\''`))
		}
	}
	return script.String()
}

func runShell(t *testing.T, script string) (stderr string, err error) {
	const want = `want() { got=$?; [ $got = "$1" ] || { echo "exit $got, want $1: $2" >&2; exit 1; }; }` + "\n"
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	var said bytes.Buffer
	cmd := exec.CommandContext(ctx, "bash", "-c", want+script)
	cmd.Dir, cmd.Env, cmd.Stderr, cmd.WaitDelay = t.TempDir(), append(ownHome(t.TempDir()), "PATH="+os.Getenv("PATH")), &said, time.Minute
	examples := os.DirFS(filepath.Join(reference.Root(t), "testdata"))
	if err = os.CopyFS(filepath.Join(cmd.Dir, "testdata"), examples); err == nil {
		err = cmd.Run()
	}
	return said.String(), err
}

// TestHelpEndsWithRealCommands holds every example to the commands and flags that there are.
func TestHelpEndsWithRealCommands(t *testing.T) {
	invocation := regexp.MustCompile(`(?m)(?:^|\| )\s*hvdiag((?: +(?:'[^']*'|"[^"]*"|[^\s|<>#&;]+))*)`)
	word := regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		examples := invocation.FindAllStringSubmatch(strings.ReplaceAll(cmd.Example, "\\\n", " "), -1)
		if len(examples) == 0 || !strings.HasSuffix(cmd.UsageString(), cmd.Example+"\n") {
			t.Errorf("the help of %s does not end with examples", cmd.CommandPath())
		}
		for _, example := range examples {
			args := word.FindAllString(example[1], -1)
			for i := range args {
				args[i] = strings.Trim(args[i], `'"`)
			}
			target, args, err := newRoot().Find(args)
			if err = cmp.Or(err, target.ParseFlags(args), target.ValidateArgs(target.Flags().Args())); err != nil {
				t.Errorf("hvdiag%s: %v", example[1], err)
			}
		}
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() && sub.Name() != "completion" {
				visit(sub)
			}
		}
	}
	visit(newRoot())
}
