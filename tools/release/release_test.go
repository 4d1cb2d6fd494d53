package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var (
	date    = time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC)
	samples = []file{
		{"hvdiag", []byte("program"), true},
		{name: "man/hvdiag-check.1", data: []byte("page")},
		{name: "completions/_hvdiag", data: []byte("zsh")},
		{name: "docs/logs.md", data: []byte("logs")},
	}
)

// peer runs another project's program on a package, and returns what it prints.
func peer(t *testing.T, data []byte, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("NEED_REFERENCE_DATA") == "" {
		t.Skipf("%s is not installed", program)
	}
	cmd := exec.Command(program, args...)
	cmd.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(cmd.Dir, "package"), data, 0o666); err != nil {
		t.Fatal(err)
	}
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return string(out)
}

func TestDpkgReadsThePackage(t *testing.T) {
	r := release{version: "1.2.0-rc1", maintainer: "The hvdiag authors", date: date}
	deb, err := r.deb("arm64", samples)
	if err != nil {
		t.Fatal(err)
	}
	if got := peer(t, deb, "dpkg-deb", "--field", "package", "Version", "Architecture"); got != "Version: 1.2.0~rc1\nArchitecture: arm64\n" {
		t.Errorf("the fields are %q", got)
	}
	list := peer(t, deb, "dpkg-deb", "--contents", "package")
	for _, want := range []string{"./usr/bin/\n", "./usr/bin/hvdiag\n", "./usr/share/man/man1/hvdiag-check.1.gz\n",
		"./usr/share/zsh/vendor-completions/_hvdiag\n", "./usr/share/doc/hvdiag/docs/logs.md\n", "-rwxr-xr-x root/root"} {
		if !strings.Contains(list, want) {
			t.Errorf("no %q in\n%s", want, list)
		}
	}
}

func TestTarReadsTheArchive(t *testing.T) {
	data, err := tarball("top/", samples, date)
	if err != nil {
		t.Fatal(err)
	}
	if got := peer(t, data, "tar", "-xzOf", "package", "top/docs/logs.md"); got != "logs" {
		t.Errorf("the member holds %q", got)
	}
}

func TestZipHoldsTheFiles(t *testing.T) {
	data, err := zipball("top/", samples, date)
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range samples {
		if got, err := fs.ReadFile(archive, "top/"+f.name); err != nil || !bytes.Equal(got, f.data) {
			t.Errorf("%s holds %q, %v", f.name, got, err)
		}
	}
}
