package esm

import (
	"maps"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/facts/exportnames"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/graph"
)

// commonJS finds the export names of CommonJS modules in their texts.
//
// Node.js reads the names that its lexer finds when the module has run. A namespace has other names here
// too, but reads those only when they are asked for, since Node.js would not run such a getter at all:
//
//	for (const name of names) Object.defineProperty(exports, name, { get: () => require('./' + name) })
type commonJS struct {
	*linker
	names  map[int32][]string
	lexed  map[int32]exportnames.Lexed
	atLoad map[int32]map[string]bool // see readAtLoad
}

// namesOf returns all exports that the text of a module shows.
func (c *commonJS) namesOf(m int32) []string {
	names, known := c.names[m]
	if !known {
		c.names[m] = nil // for a cycle
		names = exportnames.Find(int(m), c.describe, c.required)
		c.names[m] = names
	}
	return names
}

func (c *commonJS) describe(index int) exportnames.Module {
	m := &c.graph.Modules[index]
	if m.Facts.IsES {
		var text strings.Builder
		for _, name := range c.exports.exportedNames(int32(index)) {
			text.WriteString("exports[" + syntax.Quote(name) + "] = 0;")
		}
		return exportnames.Module{Source: text.String()}
	}
	module := exportnames.Module{Source: m.Facts.Tree.Source, ModuleSyntax: c.options.ModuleSyntax, Dead: m.Facts.Dead, Defined: m.Facts.Defined}
	if m.Params != nil {
		module.Params = slices.DeleteFunc(slices.Clone(m.Facts.Params[:]), func(name string) bool { return name == "" })
	}
	return module
}

func (c *commonJS) required(from int, specifier string) int {
	target := c.graph.Resolve(&c.graph.Modules[from], specifier, false).Module
	if target == graph.NoModule || !c.graph.Modules[target].Reached {
		return -1
	}
	return int(target)
}

// maxReexports keeps the work linear in a long chain of modules. A name from beyond it is read on demand.
const maxReexports = 32

// readAtLoad returns the names that Node.js reads of a module, and whether each may be more than a plain value.
func (c *commonJS) readAtLoad(m int32) map[string]bool {
	if names := c.atLoad[m]; names != nil {
		return names
	}
	type source struct {
		module   int32
		isCopied bool // by a helper, which may make getters
	}
	names, depths := map[string]bool{}, map[source]int{{module: m}: 0}
	for pending := []source{{module: m}}; len(pending) > 0; pending = pending[1:] {
		from := pending[0]
		if from.module < 0 || depths[from] > maxReexports || c.facts(from.module).IsES {
			continue
		}
		lexed := c.lex(from.module)
		for _, name := range lexed.Assigned {
			names[name] = names[name] || from.isCopied
		}
		for _, name := range lexed.Defined {
			names[name] = true
		}
		for i, specifier := range slices.Concat(lexed.Replacements, lexed.Copied) {
			next := source{int32(c.required(int(from.module), specifier)), from.isCopied || i >= len(lexed.Replacements)}
			if _, seen := depths[next]; !seen {
				depths[next], pending = depths[from]+1, append(pending, next)
			}
		}
	}
	c.atLoad[m] = names
	return names
}

func (c *commonJS) lex(m int32) exportnames.Lexed {
	lexed, known := c.lexed[m]
	if !known {
		lexed = exportnames.Lex(c.facts(m).Tree.Source)
		c.lexed[m] = lexed
	}
	return lexed
}

// readOnDemand returns the facade that a name resolves to, if a namespace must not read the name at load.
func (c *commonJS) readOnDemand(found resolution) *facade {
	if found.kind != ofFacade || found.name == "default" {
		return nil
	}
	f := c.facades.byModule[found.module]
	if !f.target.InBundle() {
		return nil
	}
	if _, isRead := c.readAtLoad(f.target.Module)[found.name]; isRead {
		return nil
	}
	return f
}

// definedNames returns, as an array literal, the names that are read at load even if they are getters.
func (c *commonJS) definedNames(f *facade) string {
	var list []string
	if f.target.InBundle() && f.interop != asJSON {
		names := c.readAtLoad(f.target.Module)
		for _, name := range slices.Sorted(maps.Keys(names)) {
			if names[name] && name != "default" && name != "__esModule" {
				list = append(list, syntax.Quote(name))
			}
		}
	}
	return "[" + strings.Join(list, ", ") + "]"
}
