package emit

import (
	"strings"

	"github.com/packflat/packflat/internal/format"
	"github.com/packflat/packflat/internal/syntax"
)

func writeImports(out *output, s speller) {
	for _, statement := range s.links.Imports {
		out.write("import * as ", s.names.Externals[statement.External.ID].Namespace, " from ", syntax.Quote(statement.Specifier))
		if strings.HasSuffix(statement.Specifier, ".json") {
			out.write(` with { type: "json" }`)
		}
		out.write(";\n")
	}
}

func writeExports(out *output, s speller, options *format.Options) {
	exports := &s.links.Exports
	var clauses []string
	for _, export := range exports.Declared {
		clauses = append(clauses, renaming(s.name(export.Symbol), exportName(export.Name)))
	}
	for i, entry := range exports.Exposed {
		out.write("const ", s.names.Exposed[i], " = ", s.exportsOf(entry.Module), ";\n")
		clauses = append(clauses, renaming(s.names.Exposed[i], exportName(entry.Name)))
	}
	for i, key := range exports.Properties {
		clauses = append(clauses, renaming(s.names.Properties[i], exportName(key)))
	}
	if len(exports.Properties) > 0 {
		writePropertyReads(out, s, s.exportsOf(options.Main))
	}
	if exports.Default {
		value := s.exportsOf(options.Main)
		if !options.ES.NodeInterop {
			value = value + "?.__esModule ? " + value + ".default : " + value
		}
		out.write("export default ", value, ";\n")
	}
	out.write("export {", strings.Join(clauses, ", "), "};\n")
}

// writePropertyReads takes the named exports from an object. As in Node.js, a getter that throws gives undefined.
func writePropertyReads(out *output, s speller, object string) {
	var keys []string
	for _, key := range s.links.Exports.Properties {
		keys = append(keys, syntax.Quote(key))
	}
	key := s.names.Helpers.Key
	out.write("const [", strings.Join(s.names.Properties, ", "), "] = [", strings.Join(keys, ", "), "].map(", key, " => {\n",
		"  try { return ", object, "[", key, "]; } catch {}\n});\n")
}

// renaming returns an item of an import or export clause.
func renaming(from, to string) string {
	if from == to {
		return from
	}
	return from + " as " + to
}

// exportName spells a name for an import or export clause.
func exportName(name string) string {
	if syntax.IsIdentifierName(name) {
		return name
	}
	return syntax.Quote(name)
}
