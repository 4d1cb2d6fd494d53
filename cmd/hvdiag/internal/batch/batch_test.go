package batch

import (
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
)

func TestOrderedRunsAtOnceAndKeepsOrder(t *testing.T) {
	lastDone := make(chan struct{})
	got := slices.Collect(Ordered(4, 2, func(i int) int {
		switch i {
		case 0:
			<-lastDone // only a second worker can get there
		case 3:
			close(lastDone)
		}
		return i * i
	}))
	if want := []int{0, 1, 4, 9}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOrderedLeavesNoWorkRunning(t *testing.T) {
	var running atomic.Int32
	for range Ordered(100, 4, func(int) int { running.Add(1); defer running.Add(-1); return 0 }) {
		break
	}
	if n := running.Load(); n != 0 {
		t.Errorf("%d are still running", n)
	}
}

func TestExpand(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"logs/b.log", "logs/a.csv", "logs/old/c", "logs/README.md", "logs/.DS_Store",
		"logs/.git/config", "empty/photo.JPG"} {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	inputs, passed := Expand([]string{"missing.log", "logs", "sim:healthy", "logs/*.log", "*.none", "logs/README.md",
		"empty"})
	var names []string
	for _, input := range inputs {
		if names = append(names, filepath.ToSlash(input.Name)); (input.Err != nil) != (input.Name == "empty") {
			t.Errorf("%s has the error %v", input.Name, input.Err)
		}
	}
	want := []string{"missing.log", "logs/a.csv", "logs/b.log", "logs/old/c", "sim:healthy", "logs/b.log", "*.none",
		"logs/README.md", "empty"}
	if !slices.Equal(names, want) || len(passed) != 2 {
		t.Errorf("got %q, passing over %q; want %q, passing over two", names, passed, want)
	}
}
