// Package reference finds, for tests, the real captures and public test files that lie in the
// folder "shared" beside the checkout. They belong to other people and are not in the project.
package reference

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns where a file such as "captures/tesla/vehicle-bus.csv" lies. Where the folder is
// absent the test is skipped, unless NEED_REFERENCE_DATA is set, as it is in CI.
func Path(t testing.TB, name string) string {
	t.Helper()
	folder := filepath.Join(Root(t), "..", "shared")
	if _, err := os.Stat(filepath.Join(folder, "captures")); err != nil {
		if os.Getenv("NEED_REFERENCE_DATA") != "" {
			t.Fatalf("the reference data is required: %v", err)
		}
		t.Skip("no reference data in ../shared")
	}
	return filepath.Join(folder, filepath.FromSlash(name))
}

// Root returns the checkout's top folder.
func Root(t testing.TB) string {
	t.Helper()
	folder, err := filepath.Abs(start)
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return folder
		}
		if folder == filepath.Dir(folder) {
			t.Skip("not run from a checkout")
		}
		folder = filepath.Dir(folder)
	}
}

// start is the package's folder, taken before a test can change directory.
var start, _ = os.Getwd()

// Fixture returns where a file of a released format lies, such as "journal-1.jsonl".
func Fixture(t testing.TB, name string) string {
	t.Helper()
	return filepath.Join(Root(t), "testdata", "formats", name)
}

// IsLong reports whether the longer trials are wanted, as they are in CI.
func IsLong() bool { return os.Getenv("HVDIAG_LONG_TESTS") != "" }

// Long skips a trial that is too slow for every run.
func Long(t testing.TB) {
	t.Helper()
	if !IsLong() {
		t.Skip("a long trial: set HVDIAG_LONG_TESTS=1 to run it")
	}
}
