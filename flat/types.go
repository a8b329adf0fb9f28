package flat

import "github.com/packflat/packflat/scope"

// Row is one module, as module-deps describes it.
type Row struct {
	// ID names the module. An id that spells a whole number stands for that number.
	ID string
	// Source is the module's text in UTF-8. A lone surrogate is encoded as three bytes, as in WTF-8.
	Source string
	// Deps maps the argument of each require call to an id. An id that names no row is an external
	// module, and no key marks one that was excluded. An empty id is for rows that do not say which of
	// the two a missing module is; only the ESM format has to know.
	Deps map[string]string
	// Imports is like Deps for import and import(), where they lead elsewhere than Deps says. An empty id
	// leaves an import() to the host. In CommonJS, Deps serves an import() only if no require shares it.
	Imports map[string]string
	Type    SourceType
	// Pure says that an ES module has no side effects, so that it can be left out if none of its
	// exports is used. It is what "sideEffects" in package.json promises. For CommonJS it counts
	// only if no module requires it.
	Pure bool
	// Entry makes the module run when the bundle loads. Entries run by Order, then by position.
	Entry bool
	Order *int
	// OutName is the [dir]/[name] of an entry in an output folder, if that is not to follow from its File.
	OutName string
	// Hashbang is the "#!" line of an entry whose Source has lost it, as to a wrapper.
	Hashbang string
	// Prologue is the start of a module's text with its directives, if Source may have lost them.
	Prologue string
	// Expose is the name by which other scripts can require the module, if any.
	Expose string
	// File is the module's path, and SourceFile the name to give it in a source map.
	File, SourceFile string
	// NoMap leaves the module out of the source map.
	NoMap bool

	// Sheet says that the row stands for a style sheet, whose text Options.PackSheets makes. Source is an ES module
	// with what JavaScript gets of it.
	Sheet bool
	// Asset is the path of a file in the output folder, which Source names by a relative URL in double quotes, as a
	// script at the top of that folder would. That URL is adjusted for a script in a subfolder.
	Asset string
}

// Format is the shape of a bundle.
type Format string

// The formats. The zero Format means IIFE.
const (
	IIFE Format = "iife" // a script that leaves no variable behind
	ESM  Format = "esm"  // an ES module
	CJS  Format = "cjs"  // a CommonJS module with the entry's exports
	Bare Format = "bare" // a script without the outer function
)

// Options says how to pack. The zero value gives a shaken IIFE without a source map.
type Options struct {
	Format Format

	// Standalone makes a UMD bundle under this name, which may be dotted. It exports the module
	// StandaloneModule, by default the last entry or exposed row.
	Standalone, StandaloneModule string

	// Globals maps the name of an external module to the dotted global that holds it, such as "React".
	// The formats ESM and CJS have no use for it.
	Globals map[string]string

	// Node says that the bundle runs in Node.js or Deno. Its modules then have what they would have
	// there, such as require.resolve, and it starts with the "#!" line of its first entry that has one.
	// Hashbang, if set, is such a line to use instead.
	Node     bool
	Hashbang string
	// RerunAfterThrow, with Node, has a CommonJS module that threw fail or run again at the next require, as in
	// Node.js. Otherwise that require gives the exports so far, as in browserify.
	RerunAfterThrow bool

	// ExposeAll lets other scripts require every module by its id. HasExports publishes the bundle's
	// require function even if no module is exposed. ExternalRequireName is the global that it is
	// assigned to, by default "require".
	ExposeAll, HasExports bool
	ExternalRequireName   string

	// NoShake keeps unused code and exports objects.
	NoShake bool
	// IgnoreAnnotations disregards Row.Pure and the comments __PURE__ and __NO_SIDE_EFFECTS__.
	IgnoreAnnotations bool
	// Define maps dotted globals, such as "process.env.NODE_ENV", to the text that replaces them:
	// JSON, a string in single quotes, "undefined" or another dotted global.
	Define map[string]string

	// Minify writes the bundle in few bytes. That may change the name of functions and classes, unless
	// KeepNames is set.
	Minify, KeepNames bool
	// Target lowers the syntax for editions and engines, listed with commas: "es2017" or "chrome80,safari14".
	Target string

	// Banner and Footer are copied to the start and the end of each script, on lines of their own. A "#!" line
	// stays first, and one that starts Banner replaces it. CSSBanner and CSSFooter are the same for style sheets.
	Banner, Footer       string
	CSSBanner, CSSFooter string

	// ModuleSyntax allows import declarations in rows, and exports in the entry. It needs the ESM format.
	ModuleSyntax bool
	// NodeInterop makes an ES module's default export module.exports even if that is marked __esModule.
	NodeInterop bool
	// Exports are names to export from an ES module besides those that can be seen in the code.
	Exports []string
	// ImportAs maps the name of an external module to the specifier that an ES module imports it by.
	ImportAs map[string]string

	// Folder asks for a file for each entry, in Result.Outputs. Without it, all entries run in one bundle.
	Folder *FolderOptions

	// SourceMap asks for a source map.
	SourceMap *MapOptions
	// BaseDir is the folder that file names in maps, messages and the report are relative to.
	BaseDir string
	// ReadFile reads the map file that a module's sourceMappingURL names. If it is nil, no file is read.
	ReadFile func(path string) ([]byte, error)

	// Locate gives the place in the user's file for a byte offset in a row's Source, as a Message without
	// Text. Where it is nil or reports false, an inline source map at the end of the row is followed.
	// It is never called twice at once.
	Locate func(row *Row, offset int) (Message, bool)

	// PackSheets makes one text for each group. It is called once, and only if some Row.Sheet applies.
	PackSheets func(groups []SheetGroup) ([]Sheet, error)
	// Report fills Result.Modules.
	Report bool
	// Why fills Result.Answers. Each question is a module's path or the end of one, a folder, a package,
	// an id, or the name of a top-level declaration or an export.
	Why []string
	// Cache keeps each module's analysis from one call to the next.
	Cache *scope.Cache
}

// FolderOptions says how to fill an output folder. The zero value packs each entry alone.
type FolderOptions struct {
	// Splitting puts shared code and the targets of import() into chunks. It needs the format ESM or CJS,
	// and no exposed modules.
	Splitting bool
	// EntryNames and ChunkNames are patterns for paths without the extension, by default "[dir]/[name]" and
	// "[name]-[hash]". [dir] is an entry's folder, from the lowest one that holds all entries. [hash] sums up
	// the code and its map, and [ext] is the extension without its dot.
	EntryNames, ChunkNames string
	// Extension ends each path, by default ".js".
	Extension string
	// PublicPath is the URL of the folder. If it is empty, files name each other by relative paths.
	PublicPath string
}

// SheetGroup is style sheets that become one file.
type SheetGroup struct {
	Rows []string // their ids, in the order in which they apply
	// Folder is that of the file, from the output folder. Its path has slashes, and is "." at the top.
	Folder string
	// SourceMap is nil unless a map is wanted. Its URL and its comment are not the concern of PackSheets.
	SourceMap *MapOptions
}

// Sheet is the text of a SheetGroup, and its source map.
type Sheet struct{ Code, Map []byte }

// MapOptions says how to write a source map.
//
// In a folder each file has its own. Any URL then means that it lies beside the file, with ".map" added to
// the name. File is ignored, and SourcesFrom is the output folder unless there is a SourceRoot.
type MapOptions struct {
	// URL is where the bundle says that its map is. If it is empty, the map is inlined.
	URL string
	// File and SourceRoot are written to the map's fields of those names.
	File, SourceRoot string
	// OmitContent leaves out sourcesContent.
	OmitContent bool
	// Prefix starts the comment that names the map, by default "//#".
	Prefix string
	// SourcesFrom is the folder from which the URLs in "sources" lead to the files: that of the map,
	// unless there is a SourceRoot. It may be relative to Options.BaseDir, which is the default.
	SourcesFrom string
	// OmitComment leaves out the comment that names the map.
	OmitComment bool
}

// Result is a packed bundle. For a folder, Code, Map and Executable are those of the last entry.
type Result struct {
	Code     []byte
	Map      []byte // the source map, if MapOptions.URL is set
	Modules  []ModuleReport
	Warnings []Message
	// Executable says that Code is a program for Node.js, with a "#!" line.
	Executable bool
	// Files are the paths that the input gives for its modules, which no output should replace.
	Files []string
	// CSS has the style sheets of a bundle that is one file, and CSSMap their map, which CSS does not name.
	CSS, CSSMap []byte
	// Live says for each row whether any of its code is in the output.
	Live []bool
	// Answers has one answer for each of Options.Why.
	Answers []Answer
	// Minified is the size of Code without the map's comment. It is set if Minify and Report are.
	// For a folder it is the sum over all files, as are the sizes in Modules.
	Minified *Size
	// Outputs are the files of Options.Folder: the chunks, each after those that it imports, and then the
	// entries. If they are written in this order, a reader never finds one whose imports are missing.
	Outputs []Output
	// Split says that they come of FolderOptions.Splitting.
	Split bool
}

// Output is a file of an output folder.
type Output struct {
	Kind       OutputKind
	Path       string // relative to the folder, with slashes
	Code       []byte
	Map        []byte // belongs at Path + ".map"; set if MapOptions.URL is
	Executable bool   // as in Result
	// Entry is the name of its entry, as in ModuleReport.File. It is empty for a chunk.
	Entry string
	// Imports are the paths of all files that load with it, directly or not.
	Imports []string
	// Sheet is the path of the file with an entry's style sheets, if it has any.
	Sheet string
	// Routes are the targets of import() that an entry can reach.
	Routes []Route
}

// Route is a target of import().
type Route struct {
	Module string   // as in ModuleReport.File
	Files  []string // the paths that it needs besides the entry's Imports
	Sheets []string // likewise, in the order in which they apply
}

// OutputKind says what an Output holds.
type OutputKind string

// The kinds. Package deps adds those after SheetOutput.
const (
	ScriptOutput OutputKind = ""
	SheetOutput  OutputKind = "sheet"
	AssetOutput  OutputKind = "asset" // a file that is copied
	PageOutput   OutputKind = "page"  // its Entry, Imports, Sheet and Routes are those of its script, which is among the Imports, as are the sheets that it links to
)

// Size is the length of a text, as it is and after gzip.
type Size struct{ Bytes, GzipBytes int }

// Placement says where a module's code went.
type Placement string

// The placements.
const (
	Hoisted Placement = "hoisted" // its statements are in the scope of its requirer
	Factory Placement = "factory" // in a function of its own
	Removed Placement = "removed" // not in the bundle
	Apart   Placement = "apart"   // in a sheet, an asset, a worker or a page; only package deps gives it
)

// ModuleReport says what became of one module.
type ModuleReport struct {
	ID          string
	File        string
	Bytes       int   // in the bundle, before it is lowered or minified
	SourceBytes int   // in the row
	Minified    *Size // of its own code alone; nil without Options.Minify
	Placement   Placement
	// Reason says why the module is a factory, is apart or was removed.
	Reason *Reason
	// KeptWhole is the use that kept the module's exports object, and so all of its exports.
	KeptWhole *Reason
	// RemovedExports and RemovedNames list the exports and top-level declarations that nothing reached.
	RemovedExports, RemovedNames []string
	// Kept lists the largest of its statements that are in the bundle, largest first.
	Kept []KeptStatement
	// Outputs are the paths of the files that have its code, if the output is split.
	Outputs []string
}

// Statement is top-level code that is kept or removed as one: a statement, one
// declarator, or one property of an object literal.
type Statement struct {
	Module       string // the File of its module's report
	File         string // differs from Module in a finished bundle
	Line, Column int    // from 1; 0 where there is no place
	Bytes        int    // of its source, without the properties that were removed
	// Excerpt is its start, on one line. It is empty in a link that stands for a module as a whole:
	// its factory, or the making of its exports object.
	Excerpt string
	// Cause says why it is kept whether or not another statement needs it. The code is "effect",
	// "handed-out", "entry" or "unshaken". The end of a chain always has one.
	Cause *Reason
	// Escape is where an object escaped to kept code, if that is behind the Cause.
	Escape *Reason
}

// KeptStatement is a statement with what keeps it.
type KeptStatement struct {
	Statement
	// Chain is the statement that needs this one, the one that needs that, and so on. A long chain
	// lacks its middle.
	Chain []Link
	// Output is the path of its file, if the output is split.
	Output string
	// FirstLoad is set if that file loads with an entry.
	FirstLoad *FirstLoad
}

// FirstLoad says why a statement loads with an entry, and not later with a route.
type FirstLoad struct {
	// Chain is like that of KeptStatement, but leads to a statement that the entry runs or exports. Besides what
	// a statement names, it needs all that assigns to that, and all that has to run before such an assignment.
	Chain []Link
	// Merged says that no entry needs it, but that a file of its own would be too small to be worth a request.
	Merged bool
}

// Link is a statement in a chain.
type Link struct {
	Statement
	Skipped int // how many links were left out before it
}

// Answer is all that matches one question of Options.Why.
type Answer struct {
	Question string
	Modules  []ModuleReport
	Names    []NameReport
	// Suggestions are similar questions that have an answer, if this one has none.
	Suggestions []string
}

// NameReport says what became of a top-level declaration or an export.
type NameReport struct {
	Module string // the File of its module's report
	Export bool
	// Kept lists the first of the statements that declare or assign it. If none is left, Removed says why,
	// with the code "unused", or "bypassed" if its uses were replaced by its value.
	Kept    []KeptStatement
	Removed *Reason
}

// Reason is the cause of a decision, and the place in the source that shows it.
type Reason struct {
	Code         string // a stable word, such as "cycle"
	Text         string
	File         string
	Line, Column int // from 1; 0 where there is no place
}
