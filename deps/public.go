package deps

import (
	"path"
	"slices"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/load/disk"
)

// publicFiles returns all files of the folder public, which a page's output has as they are.
func (p *sitePacker) publicFiles() (files []flat.Output, err error) {
	view := p.resolver.view
	if p.site.public == "" || p.moduleGraph.options.Server != nil || !view.Is(p.site.public, disk.Dir) {
		return nil, nil
	}
	outputs := p.outputPaths()
	if slices.Contains(outputs, p.resolver.realPath(p.site.public)) {
		return nil, &flat.OptionError{Text: "the output folder cannot be the folder public, which is copied into it"}
	}
	// around has the real paths of the folders that are being read, to which a link may lead back.
	var read func(dir, below string, around []string)
	read = func(dir, below string, around []string) {
		dir = p.resolver.realPath(dir)
		isWanted := func(name string) bool {
			return name != ".git" && name != ".DS_Store" && !slices.Contains(outputs, disk.Child(dir, name))
		}
		for _, name := range view.List(dir, isWanted) {
			switch real, kind := view.Find(disk.Child(dir, name)); {
			case err != nil:
			case kind == disk.Dir && real != dir && !slices.Contains(around, real):
				read(real, path.Join(below, name), append(slices.Clip(around), dir))
			case kind == disk.File:
				data, readErr := view.ReadFile(real)
				files = append(files, flat.Output{Kind: flat.AssetOutput, Path: path.Join(below, name), Code: data})
				if readErr != nil {
					err = &flat.Error{Messages: []flat.Message{{File: p.name(real), Text: "cannot read the file: " + readErr.Error()}}}
				}
			}
		}
	}
	read(p.site.public, "", nil)
	return files, err
}
