// Command release builds what is handed out: an archive for each system, a .deb for each Linux
// one, and their checksums. It needs nothing but Go, and run twice on one commit it gives the same bytes.
//
//	go run ./tools/release -version 1.0.0
package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var allTargets = []string{
	"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64",
}

// versionForm is what both semantic versioning and Debian accept.
var versionForm = regexp.MustCompile(`^\d[0-9A-Za-z.+-]*$`)

// release is one run of the tool.
type release struct {
	version, folder, maintainer string
	date                        time.Time // of every file
	work                        string
	sums                        bytes.Buffer
}

func main() {
	var r release
	flag.StringVar(&r.version, "version", "", "such as 1.0.0 (default: from git)")
	flag.StringVar(&r.folder, "output", "dist", "the folder to write to")
	flag.StringVar(&r.maintainer, "maintainer", "",
		"of the .deb, as Name <address> (default: the last commit's author)")
	targets := flag.String("targets", strings.Join(allTargets, ","), "the systems to build for")
	flag.Parse()
	if err := r.run(strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func (r *release) run(targets []string) (err error) {
	if err := r.prepare(targets); err != nil {
		return err
	}
	if r.work, err = os.MkdirTemp("", "hvdiag-release-"); err != nil {
		return err
	}
	defer os.RemoveAll(r.work)
	shared, err := r.sharedFiles()
	if err != nil {
		return err
	}
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		if err := r.pack(system, arch, shared); err != nil {
			return err
		}
	}
	return r.write("SHA256SUMS", r.sums.Bytes())
}

func (r *release) prepare(targets []string) error {
	if _, err := os.Stat(filepath.Join("cmd", "hvdiag")); err != nil || flag.NArg() > 0 {
		return fmt.Errorf("run it from the top of the checkout, with only flags: go run ./tools/release -version 1.0.0")
	}
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			return fmt.Errorf("there is no target %q: use some of %s", target, strings.Join(allTargets, ","))
		}
	}
	if r.version == "" {
		if r.version = git("describe", "--tags", "--match", "v[0-9]*", "--dirty"); r.version == "" {
			r.version = strings.TrimSuffix("0.0.0+"+git("describe", "--always", "--dirty"), "+")
		}
	}
	if r.version = strings.TrimPrefix(r.version, "v"); !versionForm.MatchString(r.version) {
		return fmt.Errorf("%q is no version: give one such as -version 1.0.0", r.version)
	}
	r.maintainer = cmp.Or(r.maintainer, git("log", "-1", "--format=%an <%ae>"), "The hvdiag authors")
	r.date = time.Now().UTC()
	if seconds, err := strconv.ParseInt(git("log", "-1", "--format=%ct"), 10, 64); err == nil {
		r.date = time.Unix(seconds, 0).UTC()
	}
	return os.MkdirAll(r.folder, 0o777)
}

// pack builds for one system, and writes its packages.
func (r *release) pack(system, arch string, shared []file) error {
	env := []string{"GOOS=" + system, "GOARCH=" + arch}
	files, err := r.programs(system, env)
	if err != nil {
		return err
	}
	notices, err := licences(env)
	if err != nil {
		return err
	}
	files = slices.Concat(files, []file{{name: "THIRD_PARTY.txt", data: notices}}, shared)
	base, ending, archive := fmt.Sprintf("hvdiag_%s_%s_%s", r.version, system, arch), ".tar.gz", tarball
	if system == "windows" {
		ending, archive = ".zip", zipball
	}
	data, err := archive(base+"/", files, r.date)
	if err == nil {
		err = r.write(base+ending, data)
	}
	if err != nil || system != "linux" {
		return err
	}
	if data, err = r.deb(arch, files); err != nil {
		return err
	}
	return r.write(fmt.Sprintf("hvdiag_%s_%s.deb", r.version, arch), data)
}

// program is one that a package holds.
type program struct {
	name, source string
	env          []string // where it differs from the package's system
}

const mainSource = "./cmd/hvdiag"

func programsFor(system string) []program {
	if system != "windows" {
		return []program{{name: "hvdiag", source: mainSource}}
	}
	// Most J2534 drivers are 32-bit, and Windows runs this helper for them on any processor.
	helper := program{"hvdiag-j2534.exe", "./can/adapter/internal/j2534/hvdiag-j2534", []string{"GOARCH=386"}}
	return []program{{name: "hvdiag.exe", source: mainSource}, helper}
}

func (r *release) programs(system string, env []string) (files []file, err error) {
	for _, p := range programsFor(system) {
		path, err := r.build(p.name, p.source, slices.Concat(env, p.env))
		if err != nil {
			return nil, err
		}
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		files = append(files, file{p.name, data, true})
	}
	return files, nil
}

func (r *release) build(name, source string, env []string, flags ...string) (path string, err error) {
	path = filepath.Join(r.work, name)
	linker := "-ldflags=-s -w -X main.version=" + r.version
	args := slices.Concat([]string{"build", "-trimpath", "-buildvcs=false", linker, "-o", path}, flags)
	_, err = output(env, "go", append(args, source)...)
	return path, err
}

func (r *release) write(name string, data []byte) error {
	path := filepath.Join(r.folder, name)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		return err
	}
	fmt.Fprintf(&r.sums, "%x  %s\n", sha256.Sum256(data), name)
	fmt.Println(path)
	return nil
}

func output(env []string, program string, args ...string) ([]byte, error) {
	cmd := exec.Command(program, args...)
	cmd.Env, cmd.Stderr = slices.Concat(os.Environ(), []string{"CGO_ENABLED=0"}, env), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w", cmd, err)
	}
	return out, err
}

// git returns "" where it has no answer, as outside a repository.
func git(args ...string) string {
	out, _ := exec.Command("git", args...).Output()
	return strings.TrimSpace(string(out))
}
