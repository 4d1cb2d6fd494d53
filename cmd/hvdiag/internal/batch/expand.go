package batch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// documents are the endings of what lies beside logs in a folder: notes, pictures, definitions and our own reports.
var documents = []string{".md", ".pdf", ".docx", ".html", ".htm", ".xml", ".json", ".jsonl", ".yaml", ".yml", ".dbc",
	".png", ".jpg", ".jpeg", ".heic", ".ini", ".db"}

// Input is a source to read, or an argument that gave none.
type Input struct {
	Name string
	Err  error
}

// Expand replaces each folder with the files in it and under it, by name, and each pattern that
// the shell left alone, as Windows does, with what it matches. It also returns the documents in
// folders that it passed over. Hidden files it leaves out without a word.
func Expand(args []string) (inputs []Input, passed []string) {
	for _, arg := range args {
		for _, name := range matches(arg) {
			if info, err := os.Stat(name); err != nil || !info.IsDir() || name == "-" {
				inputs = append(inputs, Input{Name: name})
				continue
			}
			found, others := walk(name)
			if len(found) == 0 {
				found = []Input{{name, fmt.Errorf("%s: this folder holds no logs: name a log, or a folder with logs in it", name)}}
			}
			inputs, passed = append(inputs, found...), append(passed, others...)
		}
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
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		inputs = append(inputs, Input{folder, fmt.Errorf("%s: %w: make the folder readable for this user", folder, failure.Err)})
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if path == entry.Name() && (path == "-" || strings.Contains(path, ":")) {
			path = "." + string(filepath.Separator) + path // a file, however much it looks like an adapter
		}
		info, err := os.Stat(path)
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			found, others := walk(path)
			inputs, passed = append(inputs, found...), append(passed, others...)
		case slices.Contains(documents, strings.ToLower(filepath.Ext(path))), err == nil && !info.Mode().IsRegular():
			passed = append(passed, path)
		default:
			inputs = append(inputs, Input{Name: path})
		}
	}
	return inputs, passed
}
