package cli

import (
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/sourcemap"
)

const mapFlagName = "sourcemap"

// bareMapFlag is what --sourcemap means with no value.
const bareMapFlag = "--" + mapFlagName + "=linked"

// mapModes are the values of --sourcemap that name no file. They mean what they do in esbuild.
var mapModes = []string{"linked", "inline", "external", "both", "true", "false"}

// followsBareMapFlag reports whether the word after --sourcemap is an input, as in "--sourcemap app.js",
// and not the map's file. Where that cannot be told, and a file could be lost, it is an error.
func followsBareMapFlag(word string, hasOperand bool) (bool, error) {
	if slices.Contains(mapModes, word) || strings.EqualFold(filepath.Ext(word), ".map") || isStdout(word) || isStderr(word) {
		return false, nil
	}
	info, err := os.Stat(word)
	switch {
	case err != nil:
		return false, nil
	case info.IsDir():
		return !hasOperand, nil
	case !info.Mode().IsRegular():
		return false, nil
	case info.Size() == 0:
		return isScript(word), nil
	case holdsSourceMap(word):
		return false, nil
	case isScript(word) || !hasOperand:
		return true, nil
	}
	return false, usageErrorf("%s follows --sourcemap but is not a source map, so it is not overwritten; if it is an input, put it before the flag", word)
}

func holdsSourceMap(path string) bool {
	data, err := readMapFile(path)
	if err == nil {
		_, err = sourcemap.Parse(data)
	}
	return err == nil
}

// mapPlace says where a source map goes.
type mapPlace struct {
	file   string // empty for none
	inline bool   // in the bundle itself
	linked bool   // the bundle names the file
}

// placeMap works out what a value of --sourcemap means for a bundle that goes to outfile.
func placeMap(value, outfile string) (mapPlace, error) {
	switch {
	case value == "" || value == "false":
		return mapPlace{}, nil
	case value == "inline":
		return mapPlace{inline: true}, nil
	case !slices.Contains(mapModes, value):
		return mapPlace{file: value, linked: true}, nil
	}
	linked := value == "linked" || value == "true"
	switch {
	case !isStream(outfile):
		return mapPlace{file: outfile + ".map", inline: value == "both", linked: linked}, nil
	case linked:
		return mapPlace{inline: true}, nil
	}
	return mapPlace{}, usageErrorf("--sourcemap=%s writes the map beside the bundle, so it needs a file for that: add --outfile", value)
}

// mapOptions returns how to write the map, or nil if none is wanted.
func (f *outputFlags) mapOptions() (options *flat.MapOptions, err error) {
	if f.mapPlace == (mapPlace{}) && !f.pack.debug {
		return nil, nil
	}
	options = f.pack.mapOptions()
	holder := f.outfile // the file that the map ends up in
	if file := f.mapPlace.file; file != "" {
		if !isStream(file) {
			holder = file
		}
		if !isStdout(f.outfile) {
			options.File = filepath.Base(f.outfile)
		}
		options.OmitComment = !f.mapPlace.linked
		if options.URL, err = mapURL(f.outfile, file); err != nil {
			return nil, err
		}
	}
	// Whoever gives a root or a base folder has said where the names start.
	switch namesChosen := options.SourceRoot != "" || f.pack.plain.BaseDir != ""; {
	case f.sourcesFrom != "":
		options.SourcesFrom, err = fromRealWorkingFolder(f.sourcesFrom)
	case !namesChosen && !isStream(holder):
		options.SourcesFrom, err = fromRealWorkingFolder(filepath.Dir(holder))
	}
	return options, err
}

// fromRealWorkingFolder makes path absolute without the links that lead to the working folder. A shell
// keeps those in $PWD, but the paths of modules have none.
func fromRealWorkingFolder(path string) (string, error) {
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	if filepath.IsAbs(path) {
		inside, err := filepath.Rel(here, path)
		if err != nil || !filepath.IsLocal(inside) {
			return filepath.Clean(path), nil
		}
		path = inside
	}
	here, err = filepath.EvalSymlinks(here)
	return filepath.Join(here, path), err
}

// mapURL returns the URL of the map relative to the bundle. A bundle on standard output is taken to
// end up beside its map.
func mapURL(outfile, mapFile string) (string, error) {
	relative := filepath.Base(mapFile)
	if !isStdout(outfile) {
		from, err := filepath.Abs(filepath.Dir(outfile))
		if err != nil {
			return "", err
		}
		to, err := filepath.Abs(mapFile)
		if err != nil {
			return "", err
		}
		if relative, err = filepath.Rel(from, to); err != nil {
			return "", usageErrorf("no relative URL leads from %s to %s; put them on the same drive", outfile, mapFile)
		}
	}
	segments := strings.Split(filepath.ToSlash(relative), "/")
	for i, segment := range segments {
		// PathEscape leaves colons, and "a:b.map" would be a URL with the scheme "a".
		segments[i] = strings.ReplaceAll(url.PathEscape(segment), ":", "%3A")
	}
	return strings.Join(segments, "/"), nil
}
