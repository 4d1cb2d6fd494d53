package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// file is a member of a package. Its name has forward slashes.
type file struct {
	name       string
	data       []byte
	executable bool
}

// completions names each shell's file as that shell looks for it.
var completions = []struct{ shell, name string }{
	{"bash", "hvdiag"}, {"zsh", "_hvdiag"}, {"fish", "hvdiag.fish"}, {"powershell", "hvdiag.ps1"},
}

// sharedFiles returns what every system's package holds: the manual, man pages and completions.
func (r *release) sharedFiles() ([]file, error) {
	generator, err := r.build("generator.exe", mainSource, []string{"GOOS=", "GOARCH="}, "-tags=manual")
	if err != nil {
		return nil, err
	}
	pages := filepath.Join(r.work, "man")
	if err := os.Mkdir(pages, 0o777); err != nil {
		return nil, err
	}
	dated := []string{fmt.Sprint("SOURCE_DATE_EPOCH=", r.date.Unix()), "TZ=UTC"}
	if _, err := output(dated, generator, "manual", pages); err != nil {
		return nil, err
	}
	files, err := manual(".")
	if err != nil {
		return nil, err
	}
	for _, c := range completions {
		script, err := output(nil, generator, "completion", c.shell)
		if err != nil {
			return nil, err
		}
		files = append(files, file{name: "completions/" + c.name, data: script})
	}
	man, err := collect(r.work, "man")
	return append(files, man...), err
}

// manual returns the pages of a checkout, with all that they link to and the logs that their examples read.
func manual(checkout string) ([]file, error) {
	examples, err := fs.Glob(os.DirFS(checkout), "testdata/*.*")
	if err != nil {
		return nil, err
	}
	return collect(checkout, append([]string{"README.md", "LICENSE", "docs"}, examples...)...)
}

// collect reads the named files of a folder, and all under the named folders.
func collect(folder string, names ...string) (files []file, err error) {
	tree := os.DirFS(folder)
	for _, name := range names {
		err := fs.WalkDir(tree, name, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data, err := fs.ReadFile(tree, path)
			files = append(files, file{name: path, data: data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// licences gathers those of the modules that are linked in for one system, as they require.
func licences(env []string) ([]byte, error) {
	format := "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	list, err := output(env, "go", "list", "-deps", "-f", format, mainSource)
	if err != nil {
		return nil, err
	}
	root, err := output(nil, "go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	text.WriteString("hvdiag is built with the software below.\n")
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(list) + "Go\t" + string(root)))) {
		module, folder, _ := strings.Cut(strings.TrimSpace(line), "\t")
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(&text, "\n======== %s\n", module)
		for _, entry := range entries {
			name, _, _ := strings.Cut(strings.ToUpper(entry.Name()), ".")
			if slices.Contains([]string{"LICENSE", "LICENCE", "COPYING", "NOTICE"}, name) {
				licence, err := os.ReadFile(filepath.Join(folder, entry.Name()))
				if err != nil {
					return nil, err
				}
				fmt.Fprintf(&text, "\n%s", licence)
			}
		}
	}
	return text.Bytes(), nil
}
