package deps

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
)

// In a folder for Node.js, a path that starts from a module's file becomes an import of the path in the output
// (nodefiles.go), which shaking drops with the code that uses it:
//
//	fs.readFileSync(path.join(__dirname, 'words.txt'))
//	fs.readFileSync(file$1)
//
// A path to nothing stays as it is, since its file may be put beside the bundle later.

func (c *config) followsPathsOf(code *compiled) bool {
	return c.pack.Node && c.options.Bare && analysis.MayUsePaths(code.text)
}

// followPaths handles what FindPathUses finds, if the module can have any of it.
func (s *fileSearch) followPaths(facts *analysis.Module) {
	takesPatterns := s.code.platform != Browserify && facts.Wrapping < analysis.Eval
	uses := s.code.pathUses
	takesPaths := uses != nil || s.followsPathsOf(s.code)
	s.code.pathUses = nil
	if !takesPaths && (!takesPatterns || !facts.RequireEscapes) {
		return
	}
	if uses == nil {
		options := s.analysisOf(s.code)
		options.ForNode = takesPaths
		found, err := analysis.FindPathUses(s.code.text, options)
		if err != nil { // the text is valid only in its wrapper
			return
		}
		uses = &found
	}
	// isFree reports false for code that a define has removed, or that has been rewritten.
	isFree := func(span syntax.Span) bool {
		start := s.inSource(span).Start
		return !slices.ContainsFunc(facts.Dead, func(dead syntax.Span) bool { return dead.Start <= start && start < dead.End }) &&
			!slices.ContainsFunc(s.changes, func(c change) bool { return c.start < int(span.End) && int(span.Start) < c.end })
	}
	for _, call := range uses.Patterns {
		if takesPatterns && isFree(call.Callee) {
			s.matchRequirePattern(call)
		}
	}
	for _, use := range uses.Paths {
		if isFree(use.Span) {
			s.followPath(use)
		}
	}
	s.followCalls(uses, isFree)
}

func (s *fileSearch) followCalls(uses *analysis.PathUses, isFree func(syntax.Span) bool) {
	for _, call := range uses.Resolves {
		if isFree(call.Span) {
			s.guardResolve(call)
		}
	}
	for _, call := range uses.Requires {
		if isFree(call.Callee) && s.startOf(analysis.PathValue{Specifier: call.Specifier}) != "" {
			s.dispatchRequire(call.Callee, "require", "path", []string{call.Specifier})
		}
	}
	for _, call := range uses.Imports {
		if isFree(call.Callee) && s.startOf(analysis.PathValue{Specifier: call.Specifier, IsImport: true}) != "" {
			s.replace(s.inSource(call.Callee), "import")
		}
	}
	for _, call := range uses.Searches {
		if isFree(call) && s.pack.Folder != nil {
			s.warn(s.inSource(call).Start, "this looks for a module when the code runs, and will not find a bundled one; "+
				"if the name comes from your code, pass require.resolve(name) with a constant in its place")
		}
	}
	for _, argument := range uses.OwnURLs {
		if isFree(argument) {
			s.replace(s.inSource(argument), "import.meta.url")
		}
	}
}

// startOf returns the file that a path starts from, or "" if that is missing or external.
func (s *fileSearch) startOf(value analysis.PathValue) string {
	if value.Specifier == "" {
		return s.path
	}
	s.code.isVolatile = true
	req := request{specifier: value.Specifier}
	if value.IsImport {
		req.kind = byImport
	}
	if found := s.resolver.resolve(&module{path: s.path, compiled: s.code}, req); s.resolver.isRealFile(found) {
		return found.path
	}
	return ""
}

// guardResolve has require.resolve give the name itself where it would throw only because the code is bundled.
func (s *fileSearch) guardResolve(call analysis.ResolveCall) {
	if s.startOf(call.PathValue) == "" {
		return
	}
	span := s.inSource(call.Span)
	guard := s.addFunction("resolved", "(resolve, name) {\n  try { return resolve(); } catch (error) { return name; }\n}", span.Start, false)
	s.replace(span, guard+"(function () { return "+s.code.text[call.Start:call.End]+"; }, "+syntax.Quote(call.Specifier)+")")
}

func (s *fileSearch) followPath(use analysis.PathUse) {
	// An entry that is an ES module starts itself by the URL of its bundle.
	startsItself := use.Purpose == analysis.ToStart && (!s.code.isES || !s.isEntry(s.path))
	if use.IsOwnFile() && !startsItself {
		return
	}
	base := s.startOf(use.PathValue)
	if base == "" || !s.resolver.view.Is(base, disk.File) {
		return
	}
	s.code.isVolatile = true // files come and go
	span := s.inSource(use.Span)
	wanted, refusal := s.filesAt(base, use)
	switch {
	case refusal != "":
		if s.pack.Folder != nil && use.Purpose != analysis.ToInspect {
			s.warn(span.Start, refusal)
		}
	case wanted.path == "":
	case s.pack.Folder == nil && use.IsOwnFile() && s.code.isES:
		s.warn(span.Start, "this starts the whole bundle, with its entry, since the output is a single file; build with --outdir to start only this module")
	case s.pack.Folder == nil:
		s.warn(span.Start, fmt.Sprintf("%s is not written, since the output is a single file; build with --outdir, or keep it where the bundle looks for it", s.name(wanted.path)))
	case wanted.isScript && use.Purpose == analysis.ToRequire:
		s.replace(span, syntax.Quote(relativePath(s.dir, wanted.path)))
	case wanted.isScript && use.Purpose == analysis.ToImport:
		s.replace(span, syntax.Quote(s.specifierOf(wanted.path)+use.Suffix))
	default:
		isBundled := s.matchRequiredFolder(wanted, use)
		if !isBundled {
			s.replace(span, s.codeFor(wanted, use))
		}
	}
}

// filesAt returns what a path names, or why that is not written. Both are empty if there is nothing.
func (s *fileSearch) filesAt(base string, use analysis.PathUse) (wanted nodeFiles, refusal string) {
	written, view := use.Path, s.resolver.view
	if use.IsPrefix {
		at := strings.LastIndexByte(written, '/') + 1
		written, wanted.prefix, wanted.extension = written[:at], written[at:], use.Extension
		if wanted.prefix == ".." { // __dirname + name
			written, wanted.prefix = written+"..", ""
		}
	}
	wanted.path, wanted.endsInSlash = filepath.Clean(base+filepath.FromSlash(written)), strings.HasSuffix(written, "/")
	wanted.isURL, wanted.suffix = use.Form != analysis.AsPath, use.Suffix
	_, kind := view.Find(wanted.path)
	if kind != disk.File && s.code.transpiled != nil && s.isScriptName(wanted.path) { // worker.js is worker.ts
		if source := s.startOf(analysis.PathValue{Specifier: relativePath(s.dir, wanted.path)}); source != "" {
			wanted.path, kind = source, disk.File
		}
	}
	switch {
	case kind != disk.Dir && (kind != disk.File || use.IsPrefix):
		return nodeFiles{}, ""
	case s.outputTest(s.dir)(wanted.path):
		s.code.namedOutputs = append(s.code.namedOutputs, namedOutput{wanted, s.messageAt(s.inSource(use.Span).Start, "")})
		return nodeFiles{}, ""
	case isInstalled("/"+s.name(base)) && !disk.IsWithin(wanted.path, installedPackageOf(base)):
		return nodeFiles{}, fmt.Sprintf("%s is not written, since it is outside the package that names it", s.name(wanted.path))
	case s.mayHoldSecrets(wanted.path):
		return nodeFiles{}, s.secretRefusal(wanted.path)
	case kind == disk.File:
		wanted.isScript = s.isScriptName(wanted.path) && use.Purpose != analysis.ToRead
		return wanted, ""
	}
	holdsCode := s.holdsProject(s.resolver.realPath(wanted.path)) || disk.IsWithin(base, wanted.path) || filepath.Base(wanted.path) == "node_modules"
	if !holdsCode {
		wanted.extension = "" // more may follow: path.join(templates, name + '.d', file)
	}
	namesData := wanted.extension != "" && !s.isModuleExtension(wanted.extension)
	if holdsCode && wanted.prefix == "" && !namesData {
		return nodeFiles{}, fmt.Sprintf("the folder %s/ is not written, since it holds a project, a package or this module; "+
			"what the code reads there has to be put beside the bundle", s.name(wanted.path))
	}
	return wanted, ""
}

// mayHoldSecrets matches the files and folders in which tools keep credentials. Those of a package are published.
func (c *config) mayHoldSecrets(path string) bool {
	name := filepath.Base(path)
	isEnv := strings.HasPrefix(name, ".env.") || strings.HasSuffix(name, ".env")
	return (isEnv || slices.Contains([]string{".git", ".npmrc", ".netrc", ".ssh"}, name)) && !isInstalled("/"+c.name(path))
}

func (c *config) secretRefusal(path string) string {
	return c.name(path) + " is not written, since it may hold secrets; put it where the bundle looks for it"
}

func (c *config) isScriptName(path string) bool {
	return slices.Contains([]string{".js", ".cjs", ".mjs"}, filepath.Ext(path)) || mayNeedTranspiling(path) && !resolve.IsDeclaration(path)
}

func (c *compiler) isEntry(path string) bool {
	return slices.ContainsFunc(c.options.Entries, func(entry string) bool {
		return c.resolver.realPath(disk.Abs(c.options.BaseDir, entry)) == path
	})
}

// installedPackageOf returns the folder of the package that has a file below node_modules.
func installedPackageOf(file string) string {
	const folder = "/node_modules/"
	slashed := filepath.ToSlash(file)
	start := strings.LastIndex(slashed, folder) + len(folder)
	return file[:start+len(resolve.PackageName(slashed[start:]))]
}

// codeFor returns what takes the place of a path.
func (s *fileSearch) codeFor(wanted nodeFiles, use analysis.PathUse) (code string) {
	specifier, origin := wanted.specifier(s.dir), s.inSource(use.Span).Start
	if s.code.isES {
		code = s.addImport("file", "path", specifier, origin)
	} else { // where the path is, require may be another variable
		code = " " + pure + s.addFunction("file", "() { return require("+syntax.Quote(specifier)+").path; }", origin, false) + "()"
	}
	switch {
	case use.InTemplate:
		return "`${" + code + "}${"
	case use.Form == analysis.AsURLObject:
		return " " + pure + "new globalThis.URL(" + code + ")"
	case s.code.text[use.Start] == '`': // return`${__dirname}/a`
		return " " + code
	}
	return code
}
