package esbuild

import (
	"github.com/evanw/esbuild/pkg/api"
)

// Source is a file of TypeScript or JSX, and how to compile it.
type Source struct {
	Name, Text         string
	HasTypes, HasJSX   bool
	Tsconfig           string // as JSON, or empty
	AutomaticJSX       bool   // import the functions that JSX calls, unless Tsconfig says otherwise
	ToCommonJS         bool   // turn import and export into require and exports
	KeepNames, WithMap bool
	ASCII              bool
}

// Compile returns the JavaScript for a source, and its source map if that is wanted.
func Compile(s Source) (code string, sourceMap []byte, _ []Problem) {
	options := api.TransformOptions{
		Sourcefile: s.Name, TsconfigRaw: s.Tsconfig, KeepNames: s.KeepNames, Charset: api.CharsetUTF8,
		// No engine has these yet, and packflat's parser does not read them.
		Supported: map[string]bool{"decorators": false},
	}
	switch {
	case s.HasTypes && s.HasJSX:
		options.Loader = api.LoaderTSX
	case s.HasTypes:
		options.Loader = api.LoaderTS
	default:
		options.Loader = api.LoaderJSX
	}
	if s.AutomaticJSX {
		options.JSX = api.JSXAutomatic
	}
	if s.ToCommonJS {
		options.Format, options.TreeShaking = api.FormatCommonJS, api.TreeShakingFalse
	}
	if s.ASCII {
		options.Charset = api.CharsetASCII
	}
	if s.WithMap {
		options.Sourcemap = api.SourceMapExternal
	}
	result := api.Transform(s.Text, options)
	if len(result.Errors) > 0 {
		return "", nil, problems(s.Text, result.Errors)
	}
	return string(result.Code), result.Map, nil
}
