package profile

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"hvdiag/can/dbc"
	"hvdiag/internal/typo"
)

//go:embed vehicles
var embedded embed.FS

const (
	builtInFolder = "vehicles"
	// fileName is the YAML file in a profile's folder.
	fileName = "profile.yaml"
	// maxFile is in bytes, and is the DBC reader's limit too.
	maxFile = 32 << 20
)

// builtIn loads each embedded profile once.
var builtIn = func() map[string]func() (*Profile, error) {
	loaders := map[string]func() (*Profile, error){}
	for _, name := range Names() {
		loaders[name] = sync.OnceValues(func() (*Profile, error) { return parseBuiltIn(name) })
	}
	return loaders
}()

// parseBuiltIn is parse made quick, as a short log waits for little else. The DBC files are parsed while the
// YAML is, and that is not searched for mistakes, as a test does so.
func parseBuiltIn(name string) (*Profile, error) {
	read := func(file string) ([]byte, error) { return embedded.ReadFile(path.Join(builtInFolder, name, file)) }
	databases := map[string]func() (*dbc.Database, error){}
	entries, _ := embedded.ReadDir(path.Join(builtInFolder, name)) // it is embedded, and so are these
	for _, entry := range entries {
		if file := entry.Name(); path.Ext(file) == ".dbc" {
			database := sync.OnceValues(func() (*dbc.Database, error) {
				text, _ := read(file)
				return dbc.Parse(file, text)
			})
			databases[file] = database
			go func() { _, _ = database() }()
		}
	}
	var f file
	text, _ := read(fileName)
	if err := yaml.Unmarshal(text, &f); err != nil {
		return nil, fmt.Errorf("profile %s: %w", name, err)
	}
	p, err := f.build(read, func(file string, _ []byte) (*dbc.Database, error) { return databases[file]() })
	if err != nil {
		return nil, fmt.Errorf("profile %s: %w", name, err)
	}
	return p, nil
}

// Names lists the built-in profiles.
func Names() []string {
	entries, _ := embedded.ReadDir(builtInFolder) // it is embedded, so it is there
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}

// BuiltIn returns all the built-in profiles. It loads them side by side.
func BuiltIn() ([]*Profile, error) {
	names := Names()
	profiles, errs := make([]*Profile, len(names)), make([]error, len(names))
	var loading sync.WaitGroup
	for i, name := range names {
		loading.Go(func() { profiles[i], errs[i] = builtIn[name]() })
	}
	loading.Wait()
	return profiles, errors.Join(errs...)
}

// Text returns a built-in profile as one YAML file, with the files that it names inside it.
func Text(name string) ([]byte, error) {
	if builtIn[name] == nil {
		return nil, fmt.Errorf("there is no built-in profile %q: %s", name, typo.Advice(name, Names()...))
	}
	folder := path.Join(builtInFolder, name)
	text, _ := embedded.ReadFile(path.Join(folder, fileName))
	text = append(text, "\n# The files named above. Remove one from here to have it read from beside this file.\n"+
		"files:\n"...)
	entries, _ := embedded.ReadDir(folder)
	for _, entry := range entries {
		if entry.Name() == fileName {
			continue
		}
		content, _ := embedded.ReadFile(path.Join(folder, entry.Name()))
		text = fmt.Appendf(text, "  %s: |\n", entry.Name())
		for line := range strings.Lines(string(content)) {
			if strings.TrimSpace(line) != "" {
				text = append(text, "    "...)
			}
			text = append(text, line...)
		}
	}
	return text, nil
}

// Load returns a built-in profile by its name, or reads a YAML file, or a folder that holds a profile.yaml.
func Load(nameOrPath string) (*Profile, error) {
	if load := builtIn[nameOrPath]; load != nil {
		return load()
	}
	info, err := os.Stat(nameOrPath)
	switch {
	case errors.Is(err, fs.ErrNotExist) && strings.ContainsAny(nameOrPath, `./\`):
		return nil, fmt.Errorf("profile %s: no such file: check the path, or name one of %s",
			nameOrPath, strings.Join(Names(), ", "))
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no profile %q, built in or as a file: %s",
			nameOrPath, typo.Advice(nameOrPath, Names()...))
	case err == nil && info.IsDir():
		if _, err := os.Stat(filepath.Join(nameOrPath, fileName)); err != nil {
			return nil, fmt.Errorf("profile %s is a folder with no %s in it: name the YAML file itself",
				nameOrPath, fileName)
		}
		nameOrPath = filepath.Join(nameOrPath, fileName)
	}
	return parse(nameOrPath, filepath.Base(nameOrPath), func(file string) ([]byte, error) {
		if !filepath.IsAbs(file) {
			file = filepath.Join(filepath.Dir(nameOrPath), file)
		}
		if info, err := os.Stat(file); err == nil && (!info.Mode().IsRegular() || info.Size() > maxFile) {
			return nil, fmt.Errorf("%s is not a plain file of at most %d MiB", file, maxFile>>20)
		}
		return os.ReadFile(file)
	})
}
