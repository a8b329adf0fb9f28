package deps

import (
	"context"

	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/tsconfig"
	"github.com/packflat/packflat/internal/load/typescript"
)

// TranspileArgs is an ES module in TypeScript or JSX.
type TranspileArgs struct {
	Path      string // chooses the tsconfig.json; the file need not exist
	Text      string
	Loader    Loader // TSLoader, TSXLoader or JSXLoader
	SourceMap bool   // end the result with an inline map
}

// Transpile returns the JavaScript that a build makes of a text, for a plugin that goes on from there.
// A hook may call it during a walk.
func (b *Builder) Transpile(_ context.Context, args TranspileArgs) (string, error) {
	path := disk.Abs(b.options.BaseDir, args.Path)
	result, err := typescript.Compile(args.Loader.syntaxName(path), args.Text, typescript.Options{
		Tsconfig: tsconfig.NewFinder(new(disk.View)).For(path).Compiler, JSX: typescript.JSX(b.options.JSX), IsDeclaredModule: true, InlineMap: args.SourceMap,
	})
	if err != nil {
		return "", err
	}
	return result.Code, nil
}
