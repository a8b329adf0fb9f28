package deps

import (
	"context"
	"io"
)

// Options says what to bundle, and how to find it. Where browserify has an option of the same name,
// the meaning is the same.
type Options struct {
	// BaseDir is the folder that the paths here, __filename and the names in messages and source
	// maps start from. It is the working folder by default.
	BaseDir string

	// Entries are the files that run when the bundle loads, in this order. "-" stands for Stdin. One that ends in
	// ".html" is a page, which needs flat.Options.Folder and implies splitting.
	Entries []string
	Stdin   io.Reader
	// OutNames gives some Entries another [dir]/[name] in an output folder.
	OutNames map[string]string
	// Require lists the modules that other scripts can require from the bundle.
	Require []Exposed

	// External modules come from another bundle, excluded ones are left out, and ignored ones are
	// empty. Each is named as require or import names it, or by a path or glob from BaseDir or the working folder.
	// In a name, "*" stands for any text, and a last "/" for any subpath.
	// The names in flat.Options.Globals are external too, and for an ES module those in ImportAs.
	External, Exclude, Ignore []string
	// Alias maps the name of a package to another, or to a path from BaseDir, that is taken in its place.
	// It also covers the package's subpaths.
	Alias map[string]string
	// Outputs are the files and folders that the result is written to, from the working folder. A wildcard in
	// the pattern of an import() does not lead to them.
	Outputs []string
	// NoParse lists files whose requires are not followed and that get no globals.
	NoParse []string
	// IgnoreMissing leaves out the modules that cannot be found, instead of failing.
	IgnoreMissing bool
	// NoBundleExternal bundles only what is required by a path, and makes the rest external.
	NoBundleExternal bool
	// NoBuiltins makes Node's core modules external, instead of bundling their shims.
	NoBuiltins bool

	// Platform is Browser by default if an entry is an ES module, and otherwise Browserify.
	Platform Platform
	// Conditions are matched in "exports" and "imports" maps, besides the usual ones.
	Conditions []string
	// Paths are searched for packages after the node_modules folders, as NODE_PATH is.
	Paths []string
	// Extensions are tried after ".js" and ".json".
	Extensions []string
	// BrowserField names a field of package.json to read before "browser". NoBrowserField reads
	// neither, and has "exports" maps match the condition "node" instead of "browser".
	BrowserField   string
	NoBrowserField bool
	// ExportsFirst asks "exports" and "imports" maps first, as Node.js does, also for require on the
	// platform Browserify. There they otherwise serve only where browserify would find nothing to bundle.
	ExportsFirst bool
	// PreserveSymlinks knows a module by the path at which it was found, not by its real path.
	PreserveSymlinks bool

	// Mode, such as "production", defines process.env.NODE_ENV, import.meta.env and import.meta.hot, adds conditions,
	// and chooses the .env files. It is "production" by default if an entry is an HTML page.
	Mode string
	// EnvPrefixes start the names of the variables, of those files and of the process, that import.meta.env
	// has in a mode. The default is "VITE_".
	EnvPrefixes []string

	// NoDetectGlobals injects process, Buffer and the like into no module, and InsertGlobals into all.
	NoDetectGlobals, InsertGlobals bool
	// GlobalVars, unless it is nil, lists the only globals that are injected.
	GlobalVars []string
	// Bare makes a bundle for Node.js: it implies NoBuiltins, and the only globals by default are
	// __filename and __dirname, which are computed from the place of the bundle.
	Bare bool

	// Commands are shell command lines that rewrite each file outside node_modules, from standard
	// input to standard output. The environment variable FILENAME holds the file's path.
	Commands []string
	// CacheDir is a folder that keeps the results of Commands from one process to the next.
	CacheDir string

	// Plugins are asked before a specifier is resolved or a file is read. Commands do not apply to what they load.
	Plugins []Plugin
	// OnStart is called before each walk. Its error fails that walk.
	OnStart func(context.Context) error

	// JSX holds wherever tsconfig.json and the comments of a file say nothing.
	JSX JSX
	// Loaders says how to read the files with some extensions, such as ".png".
	Loaders map[string]Loader
	// AssetNames is the pattern for the paths of copied files, as in flat.FolderOptions. It is "[name]-[hash]" by default,
	// below "assets" for a page.
	AssetNames string
	// PublicDir is the folder that is copied around the pages, from BaseDir. By default it is "public" in their root.
	PublicDir string

	// Server, if not nil, has pages built for a development server.
	Server *Server

	// SkipUnused leaves out the ES modules that nothing uses, without analysing them, where they are in an
	// installed package that has "sideEffects": false, as have all that it depends on. Up to two rows
	// without a file stand for them.
	SkipUnused bool

	// FullPaths makes each module's absolute path its id, instead of a number.
	FullPaths bool
}

// JSX has the options of tsconfig.json that are named in the comments.
type JSX struct {
	Mode         string // jsx: "react", "react-jsx" or "react-jsxdev"
	Factory      string // jsxFactory
	Fragment     string // jsxFragmentFactory
	ImportSource string // jsxImportSource
}

// Platform is a set of rules for resolving require calls and for injecting globals.
type Platform string

// The platforms.
const (
	// Browserify finds the files that browserify finds, and injects the globals that it injects.
	Browserify Platform = "browserify"
	// Browser implies ExportsFirst, and injects no global that a module uses only after a test with typeof.
	Browser Platform = "browser"
	// Node is Browser with Bare and NoBrowserField, and the condition "module-sync".
	Node Platform = "node"
)

// Exposed is a module that other scripts can require.
type Exposed struct {
	Module string // as require would name it in BaseDir
	Name   string // by default Module, with "./a.js" as "/a.js"
}
