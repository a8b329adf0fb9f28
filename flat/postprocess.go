package flat

import (
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/traced"
	"github.com/packflat/packflat/internal/output/lower"
	"github.com/packflat/packflat/internal/output/minify"
)

// postprocessor applies Options.Target and Options.Minify to a bundle's text.
type postprocessor struct {
	options Options
	// locate makes a message about the start of a piece, and owner gives its place in Result.Modules, or -1.
	locate func(piece remap.Piece, text string) Message
	owner  func(piece remap.Piece) int
}

var topLevels = map[Format]minify.TopLevel{ESM: minify.Module, CJS: minify.CommonJS}

// run returns the pieces of the final text. It adds sizes to result.
func (p postprocessor) run(result *Result, pieces []remap.Piece) ([]remap.Piece, error) {
	pieces, sizes, err := p.apply(pieces, (*analysis.Cache)(p.options.Cache))
	sizes.addTo(result)
	return pieces, err
}

// apply returns the pieces of the final text, and its sizes if the report needs them. processSettings lists the
// options that it reads.
func (p postprocessor) apply(pieces []remap.Piece, cache minify.Cache) ([]remap.Piece, *minifiedSizes, error) {
	target := esbuild.Target(p.options.Target)
	lowers := !target.AllowsAll()
	if !lowers && !p.options.Minify {
		return pieces, nil, nil
	}
	top, keepsNames, hasLinks := topLevels[p.options.Format], p.options.keepsNames(), p.options.SourceMap != nil || p.options.Report
	bundle := traced.NewBundle(pieces)
	var text traced.Text
	input, origin := bundle, func(offset int32) int32 { return offset }
	if lowers {
		lowered, problems := lower.Lower(bundle.Code(0, bundle.Len()), lower.Options{
			Target: target, IsModule: top == minify.Module, IsGlobal: top == minify.Global, KeepNames: keepsNames,
		})
		if problems != nil {
			return nil, nil, &Error{p.messages(bundle, problems, origin)}
		}
		text, input, origin = lowered, traced.NewBundle([]remap.Piece{{Text: lowered.Code}}), lowered.Origin
	}
	if p.options.Minify {
		minified, fault := minify.Minify(input, minify.Options{
			TopLevel: top, KeepNames: keepsNames, IsLowered: lowers, Links: hasLinks, Cache: cache,
		})
		if fault != nil {
			return nil, nil, &Error{p.messages(bundle, []esbuild.Problem{{Offset: int32(fault.Offset), Text: fault.Text}}, origin)}
		}
		text = minified
		if lowers {
			text = text.Through(origin)
		}
	}
	if !hasLinks {
		return []remap.Piece{{Text: text.Code}}, nil, nil
	}
	pieces = text.Pieces(bundle)
	if p.options.Minify && p.options.Report {
		return pieces, measure(text.Code, pieces, p.owner), nil
	}
	return pieces, nil, nil
}

func (o *Options) keepsNames() bool { return o.KeepNames || !o.Minify }

func (p postprocessor) messages(bundle *traced.Bundle, problems []esbuild.Problem, origin func(int32) int32) []Message {
	return firstMessages(len(problems), func(i int) Message {
		text, piece := problems[i].Text, bundle.At(origin(problems[i].Offset))
		if piece.Kind == remap.Generated {
			line, _, _ := strings.Cut(strings.TrimSpace(piece.Text), "\n")
			return Message{Text: text + ", in code that packflat adds: " + line}
		}
		return p.locate(piece, text)
	})
}
