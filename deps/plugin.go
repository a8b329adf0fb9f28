package deps

import (
	"context"
	"regexp"

	"github.com/packflat/packflat/flat"
)

// Plugin decides where some specifiers lead, and what some modules hold, as a plugin of esbuild does.
//
// The hooks whose filters match are asked in order, until one gives a path or contents. They are called from
// several goroutines, and again in each walk. A nil result passes.
type Plugin struct {
	Name      string // signs its messages; one that stands for several plugins has none, and signs them itself
	OnResolve []ResolveHook
	OnLoad    []LoadHook
	// SkipsUnused lets Options.SkipUnused take the JavaScript of installed packages, and the relative imports in it,
	// as they are on disk. Otherwise a filter that matches all has every file of every barrel loaded.
	// The hooks are still asked about all that is bundled.
	SkipsUnused bool
}

// FileNamespace is the namespace of the modules that are files. A module of any other is known to plugins alone.
const FileNamespace = "file"

// ResolveHook is asked for the specifiers that match Filter, in the modules of Namespace. A zero value matches all.
type ResolveHook struct {
	Filter    *regexp.Regexp
	Namespace string
	Resolve   func(context.Context, ResolveArgs) (*ResolveResult, error)
}

// LoadHook is asked for the modules of Namespace whose paths match Filter. A zero value matches all.
type LoadHook struct {
	Filter    *regexp.Regexp
	Namespace string
	Load      func(context.Context, LoadArgs) (*LoadResult, error)
}

// ResolveKind says how a module is asked for.
type ResolveKind string

// The kinds, with esbuild's names.
const (
	EntryPoint      ResolveKind = "entry-point"
	ImportStatement ResolveKind = "import-statement"
	RequireCall     ResolveKind = "require-call"
	DynamicImport   ResolveKind = "dynamic-import"
	ImportRule      ResolveKind = "import-rule"
	URLToken        ResolveKind = "url-token"
)

// ResolveArgs is a specifier, and the module that has it.
type ResolveArgs struct {
	Path                string
	Kind                ResolveKind
	Type                string // the import's attribute of that name
	Importer, Namespace string
	ResolveDir          string
	PluginData          any // from the LoadResult of the importer
}

// ResolveResult is where a specifier leads.
type ResolveResult struct {
	Path      string // absolute for a file that is bundled
	Namespace string // FileNamespace by default
	Suffix    string // a query or a fragment, which makes another instance of the module
	External  bool   // the output asks for Path, or else for the specifier
	// SideEffectFree lets an ES module be left out if none of its exports is used.
	SideEffectFree bool
	PluginData     any // for the module's LoadArgs
	Findings
}

// LoadArgs is a module to load.
type LoadArgs struct {
	Path, Namespace, Suffix string
	PluginData              any
}

// LoadResult is what a module holds. A source map in a comment at its end is composed.
type LoadResult struct {
	Contents []byte // nil passes
	Loader   Loader // by default as for a file of that name
	// ResolveDir is where its specifiers start from: by default the file's folder, or else Options.BaseDir.
	ResolveDir string
	PluginData any
	Findings
}

// Findings are what a hook reports besides its answer. They count even if it passes.
type Findings struct {
	Errors, Warnings []flat.Message
	// WatchFiles and WatchDirs make the builder stale when a file changes, or a folder gains or loses a name.
	WatchFiles, WatchDirs []string
}
