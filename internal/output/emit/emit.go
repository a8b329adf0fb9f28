// Package emit writes the output. It decides nothing and cannot fail: externals, rename and layout have
// said what goes where and under which name.
//
// The output is a list of pieces, each either a range of a module's own text or text of packflat's.
// From the inside out:
//
//   - output.go collects the pieces, and edit.go copies a module's text with edits;
//   - expressions.go gives the expression for a symbol or a require, and refs.go puts it in the place of a reference;
//   - part.go writes one part, and region.go the statements of a region and the factories;
//   - section.go lets a rebuild copy the statements of the modules that were not edited, and batches.go
//     writes them on all cores;
//   - helpers.go has packflat's own functions, and node.go, place.go and supplied.go those that deal with the host;
//   - script.go and esm.go write the wrapper of each format, and files.go and routes.go what a split output adds.
//
// table.go writes a bundle that cannot be flattened. All that emit writes itself is ES5, except in an ES module.
package emit

import (
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/output/layout"
	"github.com/packflat/packflat/internal/output/rename"
	"github.com/packflat/packflat/internal/shake/live"
)

// Input is all that has been decided.
type Input struct {
	Code    *live.Code
	Needs   *externals.Needs
	Names   *rename.Names
	Layout  *layout.Layout
	Options *format.Options
	// Instrumentation is nil except in a checking build.
	Instrumentation *Instrumentation
}

// Instrumentation is code to add between the statements of a bundle.
type Instrumentation struct {
	Runtime string // it goes before all of them
	Name    string // the variable that it declares
	Around  func(plan.Item, *rename.Names) (before, after string)
}

// Bundle is the output.
type Bundle struct {
	// Pieces make up the text. The Source of each is the module whose text it is from.
	Pieces []remap.Piece
	Bytes  []int // by module: how much of the text is due to it

	sections []section
}

// Emit writes the bundle. It copies what it can from an earlier one.
func Emit(in Input, earlier Earlier) *Bundle {
	out := newOutputAfter(in.Code.Graph, earlier)
	regions := newRegionPrinter(in, out)
	helpers := helperText(regions.exprPrinter, in.Options)
	if in.Instrumentation != nil {
		helpers = in.Instrumentation.Runtime + helpers
	}
	if in.Options.Kind == format.Module {
		writeImports(out, regions.exprPrinter)
		regions.writeBundle(helpers)
		writeExports(out, regions.exprPrinter, 0, in.Options)
	} else {
		writeScript(out, in.Options, flatScript(regions, helpers, in.Options))
	}
	return out.bundle()
}

func newRegionPrinter(in Input, out *output) *regionPrinter {
	exprs := exprPrinter{code: in.Code, needs: in.Needs, names: in.Names, node: in.Options.Node, place: place{top: in.Options.Top, ownPath: format.OwnFile}}
	return &regionPrinter{out: out, exprPrinter: exprs, layout: in.Layout, instrumentation: in.Instrumentation}
}
