package deps

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
)

// This file makes the output for a module of nodeFiles.

// scriptOf returns the module of the script that m names, or nil if that is data or cannot be bundled.
func scriptOf(m *module) *module {
	if m.requests[0].kind != byReference {
		return nil
	}
	return m.edges[0].to
}

// placeOfScript gives it an extension that says what it is, whichever package.json comes to lie above it.
func (p *sitePacker) placeOfScript(script *module) string {
	extension := ".cjs"
	if script.isES {
		extension = ".mjs"
	}
	place := strings.NewReplacer("[", "_", "]", "_").Replace(p.placeOf(script.path)) // which the pattern of a name cannot have
	if namesake := stemOf(script.path) + extension; namesake != script.path && p.resolver.view.Is(namesake, disk.File) {
		return place + extension
	}
	return stemOf(place) + extension
}

func (p *sitePacker) packNodeFiles(m *module) (*made, error) {
	wanted, files := m.nodeFiles(), &made{}
	if script := scriptOf(m); script != nil {
		return p.packNodeScript(script)
	}
	place := p.placeOf(wanted.path)
	if p.resolver.view.Is(wanted.path, disk.File) {
		return files, p.copyFile(files, wanted.path, place)
	}
	c := &compiler{p.config, p.resolver}
	isOutput, hasWarned, isEmpty := c.outputTest(p.resolver.realPath(wanted.path)), false, true
	isWanted := func(name string) bool {
		return strings.HasPrefix(name, wanted.prefix) && strings.HasSuffix(name, wanted.extension)
	}
	for _, below := range p.filesBelow(wanted.path, isWanted, isOutput, nil) {
		file := filepath.Join(wanted.path, below)
		if err := p.copyFile(files, file, path.Join(place, below)); err != nil {
			return nil, err
		}
		if isEmpty = false; hasWarned || !p.isScriptName(file) {
			continue
		}
		if specifier := p.requestLeaving(wanted.path, file); specifier != "" {
			hasWarned = true
			p.warnAt(file, fmt.Sprintf("this script is copied as it is, with the folder that %s names, so it will not find %q", p.name(m.path), specifier))
		}
	}
	if isEmpty {
		p.warnAt(m.path, fmt.Sprintf("the folder %s/ has no file to write, so it is not in the output", p.name(wanted.path)))
	}
	return files, nil
}

func (p *sitePacker) warnAt(file, text string) {
	p.warnings = append(p.warnings, flat.Message{File: p.name(file), Text: text})
}

// filesBelow returns paths from dir. isWanted is for the names in dir itself, and around has the folders that are
// being read, to which a link may lead back.
func (p *sitePacker) filesBelow(dir string, isWanted, isOutput func(string) bool, around []string) (paths []string) {
	dir = p.resolver.realPath(dir)
	if slices.ContainsFunc(around, func(outer string) bool { return disk.IsWithin(outer, dir) }) {
		return nil
	}
	isData := func(name string) bool {
		isWritten := slices.Contains(p.config.options.Outputs, disk.Child(dir, name))
		return isWanted(name) && !isWritten && name != "node_modules" && name != ".git" && name != ".DS_Store"
	}
	for _, name := range p.resolver.view.List(dir, isData) {
		switch real, kind := p.resolver.view.Find(disk.Child(dir, name)); {
		case p.mayHoldSecrets(disk.Child(dir, name)):
			p.warnAt(disk.Child(dir, name), p.secretRefusal(disk.Child(dir, name)))
		case kind == disk.File:
			paths = append(paths, name)
		case kind == disk.Dir && !isOutput(real):
			for _, below := range p.filesBelow(real, func(string) bool { return true }, isOutput, append(slices.Clip(around), dir)) {
				paths = append(paths, name+"/"+below)
			}
		}
	}
	return paths
}

// copyFile adds a file to the output, unless that is where it lies. It is read even then, since no output may replace
// a file that was read.
func (p *sitePacker) copyFile(files *made, file, place string) error {
	data, err := p.resolver.view.ReadFile(p.resolver.realPath(file))
	if err != nil {
		return &flat.Error{Messages: []flat.Message{{File: p.name(file), Text: "cannot read the file: " + err.Error()}}}
	}
	info, _ := os.Stat(file)
	for _, output := range p.config.options.Outputs {
		if there, err := os.Stat(filepath.Join(output, place)); err == nil && os.SameFile(info, there) {
			return nil
		}
	}
	isExecutable := info != nil && info.Mode()&0o100 != 0
	files.files = append(files.files, flat.Output{Kind: flat.AssetOutput, Path: place, Code: data, Executable: isExecutable})
	return nil
}

// namedOutput is a path in the code that leads to something in the output folder. That is not copied, since an earlier
// build may have written it. But it may as well be the user's own.
type namedOutput struct {
	nodeFiles
	at flat.Message // without a text
}

// covers reports whether the path names a file. real is where it leads.
func (n namedOutput) covers(real, file string) bool {
	name, _, _ := strings.Cut(disk.Rel(real, file), "/")
	return disk.IsWithin(file, real) && strings.HasPrefix(name, n.prefix)
}

// checkNamedOutputs refuses to change a file that a namedOutput covers. A path to the whole folder protects nothing.
func (p *sitePacker) checkNamedOutputs(files []flat.Output) error {
	var named []namedOutput
	for _, row := range p.rows {
		if m := p.modules[row.ID]; m != nil {
			named = append(named, m.namedOutputs...)
		}
	}
	for _, n := range named {
		real := p.resolver.realPath(n.path)
		for _, output := range p.config.options.Outputs {
			folder, err := filepath.EvalSymlinks(output)
			if err != nil || folder == real && n.prefix == "" {
				continue
			}
			for _, file := range files {
				target := filepath.Join(folder, file.Path)
				if !n.covers(real, target) {
					continue
				}
				if data, err := os.ReadFile(target); err == nil && !bytes.Equal(data, file.Code) { // not through the view: see outputPaths
					n.at.Text = fmt.Sprintf("this path names %s, so that is not overwritten with another file; "+
						"move it out of the output folder, or delete it if an earlier build wrote it", p.name(target))
					return &flat.Error{Messages: []flat.Message{n.at}}
				}
			}
		}
	}
	return nil
}

// requestLeaving returns a specifier by which a script asks for a module outside a folder, or "".
func (p *sitePacker) requestLeaving(folder, script string) string {
	data, _ := p.resolver.view.ReadFile(p.resolver.realPath(script))
	facts, err := (*analysis.Cache)(p.workerCache).Analyze(string(data), analysis.Options{})
	if err != nil {
		return ""
	}
	for _, site := range facts.Sites {
		isInside := resolve.IsPath(site.Specifier) && disk.IsWithin(filepath.Join(filepath.Dir(script), site.Specifier), folder)
		isURL := strings.HasPrefix(site.Specifier, "/") || resolve.IsRemote(site.Specifier)
		if !isInside && !isURL && !site.Optional && !resolve.IsCore(site.Specifier) {
			return site.Specifier
		}
	}
	return ""
}

// packNodeScript bundles a script into one file of its own kind. It does that once, however many modules name it.
func (p *sitePacker) packNodeScript(script *module) (*made, error) {
	if files := p.scripts[script]; files != nil {
		return files, nil
	}
	files := &made{path: p.placeOfScript(script)}
	p.scripts[script] = files
	if p.runsAsItIs(script) { // and stays the same text, which the program may pass to a browser or to new Function
		return files, p.copyFile(files, script.path, files.path)
	}
	options := p.options
	options.Folder, options.Format = &flat.FolderOptions{EntryNames: stemOf(files.path), Extension: path.Ext(files.path)}, flat.CJS
	if script.isES {
		options.Format = flat.ESM
	} else {
		options.ImportAs = nil
	}
	options.Hashbang, options.Exports = "", nil
	err := p.packApart(files, script, options)
	if faults, isFault := errors.AsType[*flat.Error](err); isFault && script.transpiled == nil {
		first := faults.Messages[0]
		first.Text = fmt.Sprintf("%s is copied as it is, since it cannot be bundled: %s", p.name(script.path), first.Text)
		p.warnings = append(p.warnings, first)
		return files, p.copyFile(files, script.path, files.path)
	}
	return files, err
}

// runsAsItIs reports whether a script needs no other file, and no option changes what it means.
func (p *sitePacker) runsAsItIs(script *module) bool {
	isPlain := len(script.requests) == 0 && script.source == script.loaded.original && p.options.Target == ""
	if !isPlain || analysis.MayUsePaths(script.source) {
		return false
	}
	for name := range p.options.Define {
		if strings.Contains(script.source, name[strings.LastIndexByte(name, '.')+1:]) {
			return false
		}
	}
	return true
}

// withoutCopiesOfScripts prefers the bundle of a script to the copy that has come with its folder.
func (p *sitePacker) withoutCopiesOfScripts(files []flat.Output) []flat.Output {
	isBundled := map[string]bool{}
	for _, file := range files {
		isBundled[file.Path] = isBundled[file.Path] || file.Kind == flat.ScriptOutput
	}
	return slices.DeleteFunc(files, func(file flat.Output) bool {
		return p.pack.Node && file.Kind == flat.AssetOutput && isBundled[file.Path]
	})
}
