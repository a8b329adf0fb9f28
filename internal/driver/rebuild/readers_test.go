package rebuild

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/facts/analysis"
)

// knownReads lists, for each package whose results are kept, what it reads of the facts that may differ
// from the last build's. The comparisons of this package cover each of these.
var knownReads = map[string]string{
	"plan":      "",
	"model":     "Functions",
	"interp":    "Functions Classes Locals Constants Callees",
	"shake":     "Functions Locals",
	"live":      "Globals DeclaresInside",
	"externals": "Problems Globals UsesGlobal",
	"chunk":     "Globals",
	"rename":    "Globals UsesGlobal DeclaresInside HasInnerNamesOf",
	"layout":    "Edits Outermost DeclaresLexically",
}

// A field is harmless only as long as no further step reads it, and nothing but this test would tell.
func TestNoStepHasStartedToReadAHarmlessField(t *testing.T) {
	watched := harmlessFacts(t)
	for name, known := range knownReads {
		for _, function := range functionsOf(t, name) {
			for _, read := range selectorsIn(function, watched) {
				if !slices.Contains(strings.Fields(known), read) {
					t.Errorf("%s.%s reads %s, which a rebuild lets differ: have package rebuild compare it, then add it to knownReads", name, function.Name, read)
				}
			}
		}
	}
}

// harmlessFacts returns the names of the harmless fields of analysis.Module, and of the methods that read them.
func harmlessFacts(t *testing.T) (names []string) {
	for _, list := range harmless {
		if list.in == reflect.TypeFor[analysis.Module]() && list.tolerance != moves {
			names = append(names, list.names...)
		}
	}
	// Every step reads the tree, and shake.Options has a field called Patches too.
	names = slices.DeleteFunc(names, func(name string) bool { return name == "Tree" || name == "Patches" })
	for _, function := range functionsOf(t, "analysis") {
		_, isMethod := reflect.TypeFor[*analysis.Module]().MethodByName(function.Name.Name)
		if isMethod && function.Name.Name != "String" && selectorsIn(function, names) != nil {
			names = append(names, function.Name.Name)
		}
	}
	return names
}

func functionsOf(t *testing.T, packageName string) (functions []*ast.FuncDecl) {
	paths, _ := filepath.Glob(filepath.Join("..", "..", "*", packageName, "*.go"))
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok {
				functions = append(functions, function)
			}
		}
	}
	if functions == nil {
		t.Fatalf("there is no package %s", packageName)
	}
	return functions
}

func selectorsIn(function *ast.FuncDecl, names []string) (found []string) {
	for node := range ast.Preorder(function.Body) {
		if selector, ok := node.(*ast.SelectorExpr); ok && slices.Contains(names, selector.Sel.Name) {
			found = append(found, selector.Sel.Name)
		}
	}
	return found
}

// Again takes the sizes of groups for all that the text of a module can change.
func TestChunksDependOnTextOnlyThroughSizes(t *testing.T) {
	for _, function := range functionsOf(t, "chunk") {
		name := function.Name.Name
		if selectorsIn(function, []string{"Source"}) != nil && name != "sizeOfPart" && name != "Again" {
			t.Errorf("chunk.%s reads a module's text: have chunk.Again compare what it makes of that", name)
		}
	}
}
