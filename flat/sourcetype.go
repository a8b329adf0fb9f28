package flat

import (
	"path"
	"strconv"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/sourcekind"
)

// SourceType says what kind of module a row is.
type SourceType string

// The source types, spelled as in package.json.
const (
	// Detect goes by the extensions .mjs and .cjs of Row.File, and otherwise by the syntax.
	Detect   SourceType = ""
	CommonJS SourceType = "commonjs"
	// ESModule also has the default import of a CommonJS module be module.exports, as in Node.js. An
	// ES module that is known by its syntax alone heeds __esModule instead.
	ESModule SourceType = "module"
)

// typeOf returns the type that a row is analysed as.
func (j *job) typeOf(row *Row) (analysis.SourceType, error) {
	switch row.Type {
	case Detect:
		return j.typeByExtension(row), nil
	case CommonJS:
		return analysis.CommonJS, nil
	case ESModule:
		return analysis.ESModule, nil
	}
	text := "the row " + strconv.Quote(row.ID) + " has the type " + strconv.Quote(string(row.Type)) + ": use module or commonjs"
	return 0, &Error{[]Message{{Text: text}}}
}

func (j *job) typeByExtension(row *Row) analysis.SourceType {
	switch extension := path.Ext(row.File); {
	case j.options.ModuleSyntax: // every row is CommonJS that may also import
	case extension == ".cjs":
		return analysis.CommonJS
	case extension == ".mjs" && !sourcekind.IsCommonJS(row.Source, sourcekind.OnlyScript):
		return analysis.ESModule
	}
	return analysis.Detect
}
