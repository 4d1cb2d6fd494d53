package layout

import (
	"go/ast"
	"go/token"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/internal/vocab"
)

const rulesFolder = "diag/internal/rules"

// rulesMayImport is all of ours that the rules may use, beside the helpers. It has no frames and no engine.
var rulesMayImport = []string{
	rulesFolder, "diag/circuit", "diag/profile",
	"diag/internal/fit", "diag/internal/ledger", "diag/internal/reading", "diag/internal/series",
	"diag/internal/vehicle", "diag/internal/catalogue", "diag/internal/trouble",
}

// areaOf returns the area of rules that a folder is, or "".
func areaOf(folder string) string {
	if parent, area := path.Split(folder); parent == rulesFolder+"/" {
		return area
	}
	return ""
}

// areaOrder lists the areas as the engine's struct of them does, which is the order in which they run.
func areaOrder(t *testing.T) (order []string) {
	t.Helper()
	walkGo(t, func(name string, file *ast.File) {
		if name != "diag/areas.go" {
			return
		}
		ast.Inspect(file, func(node ast.Node) bool {
			if named, ok := node.(*ast.SelectorExpr); ok && named.Sel.Name == "Area" {
				order = append(order, rootOf(named))
			}
			return true
		})
	})
	if len(order) == 0 {
		t.Fatal("diag/areas.go lists no areas")
	}
	return order
}

func TestAnAreaImportsOnlyEarlierAreas(t *testing.T) {
	order := areaOrder(t)
	walkGo(t, func(name string, file *ast.File) {
		if !inside(name, rulesFolder) {
			return
		}
		area := areaOf(path.Dir(name))
		if area != "" && !slices.Contains(order, area) {
			t.Errorf("%s is in an area that diag/areas.go does not list", name)
		}
		earlier := order[:max(slices.Index(order, area), 0)]
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "hvdiag/")
			allowed := slices.Contains(rulesMayImport, imported) || slices.Contains(earlier, areaOf(imported))
			if ours && !allowed && !inside(imported, helpers...) {
				t.Errorf("%s imports %s", name, imported)
			}
		}
	})
}

func TestOnlyTheEngineUsesTheRules(t *testing.T) {
	walkGo(t, func(name string, file *ast.File) {
		for _, spec := range file.Imports {
			imported := strings.TrimPrefix(strings.Trim(spec.Path.Value, `"`), "hvdiag/")
			if inside(imported, rulesFolder) && path.Dir(name) != "diag" && !inside(name, rulesFolder) {
				t.Errorf("%s imports %s", name, imported)
			}
		}
	})
}

// For speed, a rules.Context hands out pointers to what all areas share. An area must not write through them.
func TestAnAreaChangesOnlyItsOwnState(t *testing.T) {
	walkGo(t, func(name string, file *ast.File) {
		if areaOf(path.Dir(name)) == "" {
			return
		}
		for _, decl := range file.Decls {
			for _, root := range sharedWrites(decl) {
				t.Errorf("%s writes through %s, which comes from the context", name, root)
			}
		}
	})
}

// sharedWrites returns the variables through which a declaration assigns to what a context's method points to.
func sharedWrites(decl ast.Decl) (roots []string) {
	pointing := []string{"Alerts", "Bricks", "Circuit", "Contactors", "Limits", "Profile", "Sample"}
	shared := map[string]bool{"c": true}
	write := func(target ast.Expr) {
		if _, plain := target.(*ast.Ident); !plain && shared[rootOf(target)] {
			roots = append(roots, rootOf(target))
		}
	}
	ast.Inspect(decl, func(node ast.Node) bool {
		switch statement := node.(type) {
		case *ast.IncDecStmt:
			write(statement.X)
		case *ast.AssignStmt:
			for i, target := range statement.Lhs {
				write(target)
				call, isCall := statement.Rhs[min(i, len(statement.Rhs)-1)].(*ast.CallExpr)
				if !isCall || statement.Tok != token.DEFINE || rootOf(call) != "c" {
					continue
				}
				if method, ok := call.Fun.(*ast.SelectorExpr); ok && slices.Contains(pointing, method.Sel.Name) {
					shared[rootOf(target)] = true
				}
			}
		}
		return true
	})
	return roots
}

// rootOf returns the name that an expression such as a.b().c[0] begins with.
func rootOf(expression ast.Expr) string {
	switch e := expression.(type) {
	case *ast.Ident:
		return e.Name
	case *ast.SelectorExpr:
		return rootOf(e.X)
	case *ast.CallExpr:
		return rootOf(e.Fun)
	case *ast.IndexExpr:
		return rootOf(e.X)
	case *ast.StarExpr:
		return rootOf(e.X)
	}
	return ""
}

// A misspelt string compiles, and then reads as "not reported". So readings and codes go by their typed names.
func TestReadingsAndCodesAreNotSpeltOut(t *testing.T) {
	names := diag.Codes()
	for _, spec := range vocab.Readings() {
		names = append(names, spec.Name)
	}
	walkGo(t, func(name string, file *ast.File) {
		if !inside(name, "diag", "routines", "panels", "tui") {
			return
		}
		ast.Inspect(file, func(node ast.Node) bool {
			if literal, ok := node.(*ast.BasicLit); ok {
				if text, _ := strconv.Unquote(literal.Value); slices.Contains(names, text) {
					t.Errorf("%s spells out %s: use its name in internal/vocab", name, literal.Value)
				}
			}
			return true
		})
	})
}
