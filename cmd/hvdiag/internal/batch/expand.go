package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"hvdiag/internal/bundle"
	"hvdiag/internal/plain"
	"hvdiag/replay"
)

// Input is a source to read, or an argument that gave none.
type Input struct {
	Name string
	Err  error
}

// Expand replaces each folder and each zip with the files in it and under it, by name, and each
// pattern that the shell left alone, as Windows does, with what it matches. It also returns the
// documents that it passed over there. Hidden files it leaves out without a word.
func Expand(args []string) (inputs []Input, passed []string) {
	for _, arg := range args {
		for _, name := range matches(arg) {
			found, others := expand(name)
			inputs, passed = append(inputs, found...), append(passed, others...)
		}
	}
	return inputs, passed
}

func expand(name string) (inputs []Input, passed []string) {
	switch info, err := os.Stat(name); {
	case err != nil, name == "-":
	case info.Mode().IsRegular():
		return unzip(name)
	case info.IsDir():
		if inputs, passed = walk(name); len(inputs) == 0 {
			err := fmt.Errorf("%s: this folder holds no logs: name a log, or a folder with logs in it", name)
			inputs = []Input{{name, err}}
		}
		return inputs, passed
	}
	return []Input{{Name: name}}, nil
}

// unzip returns the logs in a zip. Any other file stands for itself, as does a zip with no log to
// give: reading it will say why.
func unzip(path string) (inputs []Input, passed []string) {
	logs, passed := replay.InZip(path)
	if len(logs) == 0 {
		return []Input{{Name: path}}, nil
	}
	for _, name := range logs {
		inputs = append(inputs, Input{Name: name})
	}
	return inputs, passed
}

func matches(arg string) []string {
	if _, err := os.Stat(arg); err != nil && strings.ContainsAny(arg, "*?") {
		if names, _ := filepath.Glob(arg); len(names) > 0 {
			return names
		}
	}
	return []string{arg}
}

// walk follows links to files but not to folders, which could lead in a circle.
func walk(folder string) (inputs []Input, passed []string) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		err = fmt.Errorf("%s: %w: make the folder readable for this user", folder, plain.Cause(err))
		inputs = append(inputs, Input{folder, err})
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if path == entry.Name() && (path == "-" || strings.Contains(path, ":")) {
			path = "." + string(filepath.Separator) + path // a file, however much it looks like an adapter
		}
		info, err := os.Stat(path)
		switch {
		case bundle.IsHidden(entry.Name()):
		case entry.IsDir():
			found, others := walk(path)
			inputs, passed = append(inputs, found...), append(passed, others...)
		case bundle.IsDocument(path), err == nil && !info.Mode().IsRegular():
			passed = append(passed, path)
		default:
			found, others := unzip(path)
			inputs, passed = append(inputs, found...), append(passed, others...)
		}
	}
	return inputs, passed
}
