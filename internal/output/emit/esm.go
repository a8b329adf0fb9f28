package emit

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/output/externals"
)

func writeImports(out *output, s exprPrinter) {
	if s.needs.Helpers.HostRequire {
		out.write("import { ", renaming("createRequire", s.names.Helpers.CreateRequire), ` } from "node:module";`, "\n")
	}
	for _, statement := range s.needs.Imports {
		if statement.External == nil {
			writeDeclaredImport(out, s, statement)
			continue
		}
		out.write("import * as ", s.names.Externals[statement.External.ID].Namespace, " from ", syntax.Quote(statement.Specifier))
		if strings.HasSuffix(statement.Specifier, ".json") {
			out.write(` with { type: "json" }`)
		}
		out.write(";\n")
	}
}

// writeDeclaredImport writes the live names that ES modules import from one external.
func writeDeclaredImport(out *output, s exprPrinter, statement externals.Import) {
	facts, source := s.code.Facts(statement.Synthetic), syntax.Quote(statement.Specifier)
	if attributes := facts.Sites[0].Attributes; attributes != "" {
		source += " with " + attributes
	}
	var clauses, named []string
	for _, imported := range facts.ES.Imports {
		switch variable := s.name(s.code.Symbol(statement.Synthetic, imported.Binding)); {
		case variable == "":
		case imported.Namespace:
			clauses = append(clauses, "import * as "+variable)
		case imported.Name == "default":
			clauses = append(clauses, "import "+variable)
		default:
			named = append(named, renaming(exportName(imported.Name), variable))
		}
	}
	if len(named) > 0 {
		clauses = append(clauses, "import { "+strings.Join(named, ", ")+" }")
	}
	if slices.Contains(s.code.ExportedStars, statement.Synthetic) {
		clauses = append(clauses, "export *")
	}
	if len(clauses) == 0 {
		out.write("import ", source, ";\n")
	}
	for _, clause := range clauses {
		out.write(clause, " from ", source, ";\n")
	}
}

func writeExports(out *output, s exprPrinter, options *format.Options) {
	exports := &s.needs.Exports
	var clauses []string
	for _, export := range exports.Declared {
		clauses = append(clauses, renaming(s.name(export.Symbol), exportName(export.Name)))
	}
	for i, export := range exports.Values {
		value, _ := s.access(export.Access)
		out.write("const ", s.names.Values[i], " = ", value, ";\n")
		clauses = append(clauses, renaming(s.names.Values[i], exportName(export.Name)))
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
			value = value + `?.__esModule && "default" in ` + value + " ? " + value + ".default : " + value
		}
		out.write("export default ", value, ";\n")
	}
	out.write("export {", strings.Join(clauses, ", "), "};\n")
}

// writePropertyReads reads the named exports from an object. As in Node.js, a getter that throws gives undefined.
func writePropertyReads(out *output, s exprPrinter, object string) {
	var keys []string
	for _, key := range s.needs.Exports.Properties {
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
