package emit

import (
	"regexp"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
)

// loader runs a module table as browser-pack does. webworkify and the like rebuild a bundle from its
// text, so it mentions nothing of the bundle around it.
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

// loaderWithRequire returns the loader with another variable in the place of the page's require.
func loaderWithRequire(pageRequire string) string {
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

// Table writes the modules unflattened, in the table that one of them reads from its arguments.
func Table(g *graph.Graph, entries []int32, options *format.Options) *Bundle {
	out := newOutput(g, 0)
	writeScript(out, options, script{writeBody: func(valuePrefix string) {
		for _, name := range options.Undefined {
			out.write("var ", name, ";\n")
		}
		if options.HasMain() || options.Publish {
			out.write(valuePrefix)
		}
		out.write(loaderWithRequire(options.PageRequireName()), "({\n")
		writeRows(out, g)
		ids := make([]string, len(entries))
		for i, m := range entries {
			ids[i] = tableID(g, m)
		}
		out.write("}, {}, [", strings.Join(ids, ", "), "])")
		if options.HasMain() {
			out.write("(", tableID(g, options.Main), ")")
		}
		out.write(";\n")
	}})
	return &out.Bundle
}

func writeRows(out *output, g *graph.Graph) {
	for m := range int32(len(g.Modules)) {
		w := out.writerFor(m)
		w.write(tableID(g, m), ": [")
		writeWhole(w)
		w.write(", {")
		for _, entry := range w.module.Table {
			if entry.InBundle() {
				w.write(syntax.Quote(entry.Name), ": ", tableID(g, entry.Module), ", ")
			} else if entry.Exclusion == graph.External {
				w.write(syntax.Quote(entry.Name), ": ", idLiteral(entry.ID, entry.Number), ", ")
			}
		}
		w.write("}],\n")
	}
	for _, entry := range g.Exposed {
		if entry.Name != g.Modules[entry.Module].ID {
			out.write(idLiteral(entry.Name, true), ": [function (require, module) { module.exports = require(", tableID(g, entry.Module), "); }, {}],\n")
		}
	}
}

func tableID(g *graph.Graph, m int32) string { return idLiteral(g.Modules[m].ID, true) }
