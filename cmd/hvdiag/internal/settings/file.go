package settings

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"hvdiag/internal/document"
	"hvdiag/internal/plain"
	"hvdiag/internal/typo"
)

const (
	fileVersion = 1
	maxFileSize = 1 << 20 // bytes; the sample, with every comment, is 4 kB
	limitsKey   = "limits"
)

// readFile gives Viper the file that the user named, or else the one in their configuration folder, if any.
func (s *Settings) readFile(v *viper.Viper) error {
	path := v.GetString("config")
	if path == "" {
		if path = s.usualFile(); path == "" {
			return nil
		}
	}
	text, err := readText(path)
	if err != nil {
		return fmt.Errorf("cannot read the settings in %s: %w", path, err)
	}
	values, err := parseFile(text, filepath.Dir(path))
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	s.File = path
	return v.MergeConfigMap(values)
}

func (s *Settings) usualFile() string {
	folder, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	path := filepath.Join(folder, "hvdiag", "config.yaml")
	if _, err := os.Stat(path); err == nil {
		return path
	}
	for _, misnamed := range []string{strings.TrimSuffix(path, "yaml") + "yml", path + ".txt"} {
		if _, err := os.Stat(misnamed); err == nil {
			s.Warnings = append(s.Warnings, misnamed+" is ignored: rename it to config.yaml")
		}
	}
	return ""
}

// readText returns a file as UTF-8, however its editor saved it. A comment in a legacy code page does no harm.
func readText(path string) ([]byte, error) {
	var text []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		text, err = io.ReadAll(io.LimitReader(file, maxFileSize+1))
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%w; name a YAML file with --config, or leave that out", plain.Cause(failure))
	}
	tooLarge := len(text) > maxFileSize
	if err == nil && !tooLarge {
		text, err = document.Text(text)
	}
	if tooLarge || bytes.IndexByte(text, 0) >= 0 {
		return nil, errors.New("it is not a settings file, which is a few lines of YAML; save it as UTF-8 text")
	}
	return text, err
}

// parseFile checks every line, whether or not it will be used, and returns the values as the text
// that a flag would have. Viper's own reader would lose the line numbers, and any key with no value.
func parseFile(text []byte, folder string) (map[string]any, error) {
	var root, more yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	switch err := cmp.Or(decoder.Decode(&root), decoder.Decode(&more)); {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, fmt.Errorf("%s; write each setting as key: value, and indent with spaces",
			strings.TrimPrefix(err.Error(), "yaml: "))
	case err == nil && !isEmpty(more.Content[0]):
		return nil, fmt.Errorf("line %d: there is more after ---: remove that line", more.Line)
	case root.IsZero():
		return nil, nil
	}
	if err := checkVersion(root.Content[0]); err != nil {
		return nil, err
	}
	return parseMap(root.Content[0], func(key string, value *yaml.Node) (any, error) {
		return parseSetting(key, value, folder)
	})
}

// checkVersion comes first, as a newer file may well have keys that are unknown here.
func checkVersion(top *yaml.Node) error {
	for pair := range slices.Chunk(top.Content, 2) {
		if top.Kind != yaml.MappingNode || !strings.EqualFold(pair[0].Value, "version") {
			continue
		}
		version, err := strconv.ParseFloat(pair[1].Value, 64)
		if err == nil && version > fileVersion {
			return fmt.Errorf("it has version %s, and this hvdiag reads version %d: install a newer hvdiag",
				pair[1].Value, fileVersion)
		} else if version != fileVersion {
			return fmt.Errorf("line %d: version is %q: write version: %d", pair[1].Line, pair[1].Value, fileVersion)
		}
	}
	return nil
}

// lineError is a mistake in the file.
type lineError struct {
	line int
	error
}

func (e lineError) Error() string { return fmt.Sprintf("line %d: %v", e.line, e.error) }

// parseMap reads each key's value with parse, which returns nil for one that sets nothing.
func parseMap(node *yaml.Node, parse func(key string, value *yaml.Node) (any, error)) (map[string]any, error) {
	if node.Kind != yaml.MappingNode && !isEmpty(node) {
		return nil, lineError{
			node.Line, errors.New("write a setting a line, as key: value, with a space after the colon"),
		}
	}
	values, lines := map[string]any{}, map[string]int{}
	for pair := range slices.Chunk(node.Content, 2) {
		key, line := strings.ToLower(strings.ReplaceAll(pair[0].Value, "_", "-")), pair[0].Line
		value, err := parse(pair[0].Value, pair[1])
		if first, twice := lines[key]; twice {
			err = fmt.Errorf("%s is also set on line %d: remove one", pair[0].Value, first)
		}
		if _, placed := errors.AsType[lineError](err); placed {
			return nil, err
		} else if err != nil {
			return nil, lineError{line, err}
		}
		if lines[key] = line; value != nil {
			values[key] = value
		}
	}
	return values, nil
}

func parseSetting(key string, value *yaml.Node, folder string) (any, error) {
	name := strings.ToLower(strings.ReplaceAll(key, "_", "-"))
	o, known := defaults().option(name)
	switch {
	case name == "version":
		return nil, nil
	case name == limitsKey:
		return parseMap(value, parseFileLimit)
	case !known:
		return nil, unknownKey(key)
	case o.flagOnly:
		return nil, fmt.Errorf("%s cannot be a setting: remove it, and give --%s on the command line, each time",
			key, name)
	case isEmpty(value):
		return nil, nil
	}
	items := []*yaml.Node{value}
	if _, isList := o.value.(*list); isList && value.Kind == yaml.SequenceNode {
		items = value.Content
	}
	var texts []string
	for _, item := range items {
		if item.Kind != yaml.ScalarNode {
			return nil, fmt.Errorf("%s takes a plain value: write it after the colon, on the same line", key)
		}
		if err := o.value.Set(item.Value); err != nil {
			return nil, fmt.Errorf("%s is %q: %w", key, item.Value, err)
		}
		if texts = append(texts, item.Value); name == "profile" {
			texts[len(texts)-1] = besideFile(item.Value, folder)
		}
	}
	return strings.Join(texts, ","), nil
}

func parseFileLimit(key string, value *yaml.Node) (any, error) {
	name := strings.ToLower(strings.ReplaceAll(key, "-", "_"))
	if !slices.Contains(limitNames(), name) {
		return nil, fmt.Errorf("there is no limit %q: %s", key, typo.Advice(name, limitNames()...))
	}
	_, err := parseLimit(name, value.Value)
	return value.Value, err
}

func unknownKey(key string) error {
	if name := strings.TrimPrefix(strings.ToLower(key), limitsKey+"."); slices.Contains(limitNames(), name) {
		return fmt.Errorf("%s is a limit: write %s indented, under a line \"limits:\"", key, name)
	}
	keys := []string{"version", limitsKey}
	for _, o := range defaults().options() {
		if !o.flagOnly {
			keys = append(keys, strings.ReplaceAll(o.name, "-", "_"))
		}
	}
	return fmt.Errorf("unknown key %q: %s", key, typo.Advice(key, keys...))
}

// besideFile makes the path of a profile that lies by the settings file hold from any folder.
func besideFile(profile, folder string) string {
	if filepath.IsAbs(profile) || !strings.ContainsAny(profile, `./\`) {
		return profile
	}
	path := filepath.Join(folder, profile)
	if _, err := os.Stat(path); err != nil {
		return profile
	}
	return path
}

func isEmpty(node *yaml.Node) bool { return node.Tag == "!!null" }
