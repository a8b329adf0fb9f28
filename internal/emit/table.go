package emit

import (
	"regexp"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/syntax"
)

// loader runs a module table as browser-pack does. Worker helpers rebuild a bundle from its text, so
// it mentions nothing of the bundle around it.
const loader = `(function loadTable(table, instances, entries) {
  var earlierRequire = typeof require === "function" ? require : null;
  function load(id, forwarded) {
    if (instances[id]) return instances[id].exports;
    if (table[id]) {
      var instance = instances[id] = { exports: {} };
      var requireFrom = (0, function (name) {
        var dependency = table[id][1][name];
        return load(dependency || dependency === 0 ? dependency : name);
      });
      table[id][0].call(instance.exports, requireFrom, instance, instance.exports, loadTable, table, instances, entries);
      return instances[id].exports;
    }
    var next = !forwarded && typeof require === "function" ? require : earlierRequire;
    if (next) return next(id, true);
    var missing = new Error("Cannot find module '" + id + "'");
    missing.code = "MODULE_NOT_FOUND";
    throw missing;
  }
  for (var i = 0; i < entries.length; i++) load(entries[i]);
  return load;
})`

// loaderAsking returns the loader with another variable in the place of the page's require.
func loaderAsking(pageRequire string) string {
	own := strings.Fields("loadTable table instances entries earlierRequire load id forwarded instance requireFrom next missing i")
	return regexp.MustCompile(`\w+`).ReplaceAllStringFunc(loader, func(word string) string {
		switch {
		case word == "require":
			return pageRequire
		case word == pageRequire && slices.Contains(own, word):
			return word + "$"
		}
		return word
	})
}

// EmitTable writes the modules unflattened, in the table that one of them reads from its arguments.
func EmitTable(g *graph.Graph, entries []int32, options Options) *Bundle {
	e := newEmitter(g, options)
	id := func(m int32) string { return idLiteral(g.Modules[m].ID, true) }
	e.printFormat(false, func(tail func()) {
		for _, name := range options.Undefined {
			e.write("var ", name, ";\n")
		}
		switch gives := options.Main >= 0 || options.Publish; {
		case gives && options.Format == CommonJS:
			e.write("module.exports = ")
		case gives && (options.Format != Bare || options.Publish):
			e.write("return ")
		}
		e.write(loaderAsking(options.pageRequire()), "({\n")
		for i := range g.Modules {
			module := &g.Modules[i]
			e.module, e.Live[i] = int32(i), true
			e.write(tableKey(module.ID), ": [")
			e.printWhole(module)
			e.write(", {")
			for _, entry := range module.Table {
				value := idLiteral(entry.ID, entry.Number)
				if entry.Module >= 0 {
					value = id(entry.Module)
				}
				if entry.Absence == graph.External {
					e.write(syntax.Quote(entry.Name), ": ", value, ", ")
				}
			}
			e.write("}],\n")
		}
		e.module = -1
		for _, entry := range g.Exposed {
			if entry.Name != g.Modules[entry.Module].ID {
				e.write(tableKey(entry.Name), ": [function (require, module) { module.exports = require(", id(entry.Module), "); }, {}],\n")
			}
		}
		e.write("}, {}, [")
		for i, m := range entries {
			if i > 0 {
				e.write(", ")
			}
			e.write(id(m))
		}
		if e.write("])"); options.Main >= 0 {
			e.write("(", id(options.Main), ")")
		}
		e.write(";\n")
	}, func() string { return "" })
	return &e.Bundle
}

func tableKey(id string) string { return idLiteral(id, true) }
