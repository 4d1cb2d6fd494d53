package layout

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"hvdiag/internal/testkit/reference"
)

// helpers know nothing of the product, so any folder may use them.
var helpers = []string{
	"internal/bundle", "internal/canvas", "internal/document", "internal/j1939", "internal/plain",
	"internal/prose", "internal/si", "internal/typo", "internal/vocab",
}

// mayImport says what each folder may import beside itself and the helpers.
// docs/developers/architecture.md has the same table.
var mayImport = map[string][]string{
	"can":          {},
	"replay":       {"can"},
	"diag":         {"can", "internal/view"},
	"routines":     {"can", "diag", "internal/view"},
	"panels":       {"diag", "internal/view"},
	"tui":          {"can", "replay", "diag", "routines", "panels", "internal/view"},
	"internal/sim": {"can", "diag/profile"},
}

func inside(name string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return name == folder || strings.HasPrefix(name, folder+"/") })
}

// walk visits each file of the product, tests and their data apart.
func walk(t *testing.T, visit func(name string, text []byte)) {
	t.Helper()
	tree := os.DirFS(reference.Root(t))
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name() == "dist" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case entry.IsDir() || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		text, err := fs.ReadFile(tree, name)
		visit(name, text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func walkGo(t *testing.T, visit func(name string, file *ast.File)) {
	t.Helper()
	walk(t, func(name string, text []byte) {
		if path.Ext(name) == ".go" {
			file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ParseComments)
			if err != nil {
				t.Fatal(err)
			}
			visit(name, file)
		}
	})
}

func TestImportDirection(t *testing.T) {
	checked := map[string]bool{}
	walkGo(t, func(name string, file *ast.File) {
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "hvdiag/")
			if !ours || inside(imported, helpers...) {
				continue
			}
			if inside(name, helpers...) {
				t.Errorf("%s is a helper, and imports %s", name, imported)
			}
			for folder, allowed := range mayImport {
				if checked[folder] = checked[folder] || inside(name, folder); inside(name, folder) && !inside(imported, append(allowed, folder)...) {
					t.Errorf("%s imports %s", name, imported)
				}
			}
		}
	})
	for folder := range mayImport {
		if !checked[folder] {
			t.Errorf("no imports were found in %s", folder)
		}
	}
}

func TestEachPackageSaysWhatItIs(t *testing.T) {
	documented := map[string]bool{}
	walkGo(t, func(name string, file *ast.File) {
		documented[path.Dir(name)] = documented[path.Dir(name)] || file.Doc != nil
	})
	for folder, ok := range documented {
		if !ok {
			t.Errorf("%s has no package comment", folder)
		}
	}
}

// No reading on a bus proves that a part can be touched, so no text of ours may suggest it.
func TestNothingIsCalledSafe(t *testing.T) {
	word := regexp.MustCompile(`(?i)safe`)
	walkGo(t, func(name string, file *ast.File) {
		ast.Inspect(file, func(node ast.Node) bool {
			if literal, ok := node.(*ast.BasicLit); ok && word.MatchString(literal.Value) {
				t.Errorf("%s says %s", name, literal.Value)
			}
			_, isImport := node.(*ast.ImportSpec)
			return !isImport
		})
	})
	walk(t, func(name string, text []byte) {
		if slices.Contains([]string{".md", ".yaml", ".dbc", ".html", ".css", ".json", ".tmpl"}, path.Ext(name)) && word.Match(text) {
			t.Errorf("%s has the word", name)
		}
	})
}
