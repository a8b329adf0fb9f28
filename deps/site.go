package deps

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/internal/output/filenames"
)

// site is what pages, sheets and assets have to know of the folders, and of where the output is served.
type site struct {
	hasPages bool
	// root is the lowest folder that holds all pages, or else BaseDir. A URL that starts with "/" starts there, or in
	// public, which is empty without pages.
	root, public string
	// baseURL ends in a slash. It is relativeBase if files have to name each other by relative URLs.
	baseURL    string
	assetNames filenames.Pattern
}

const (
	relativeBase = "./"
	// hashedNames is the default pattern for all that a page loads.
	hashedNames = "assets/[name]-[hash]"
)

// IsPage reports whether an entry is an HTML page.
func IsPage(entry string) bool {
	extension := strings.ToLower(filepath.Ext(entry))
	return extension == ".html" || extension == ".htm"
}

// setUpSite sets c.site, and changes the defaults of c.pack if there are pages.
func (c *config) setUpSite() (err error) {
	o, folder := &c.options, flat.FolderOptions{}
	if c.pack.Folder != nil {
		folder = *c.pack.Folder
	}
	c.site = site{root: o.BaseDir, baseURL: cmp.Or(folder.PublicPath, relativeBase)}
	assetNames := cmp.Or(o.AssetNames, "[name]-[hash]")

	// A command may turn HTML into JavaScript, for a bundle that is one file.
	if pages := slices.DeleteFunc(slices.Clone(o.Entries), func(entry string) bool { return !IsPage(entry) }); len(pages) > 0 && (c.pack.Folder != nil || len(o.Commands) == 0) {
		if err := c.checkForPages(); err != nil {
			return err
		}
		c.site.hasPages, c.site.root, c.site.baseURL = true, commonFolder(o.BaseDir, pages), cmp.Or(folder.PublicPath, "/")
		if o.Server != nil {
			c.site.root = o.Server.Root
		}
		c.site.public, assetNames = disk.Child(c.site.root, "public"), cmp.Or(o.AssetNames, hashedNames)
		if err := c.usePublicDir(); err != nil {
			return err
		}
		folder.Splitting, folder.PublicPath = true, "" // scripts find each other wherever they are served
		folder.EntryNames, folder.ChunkNames = cmp.Or(folder.EntryNames, hashedNames), cmp.Or(folder.ChunkNames, hashedNames)
		c.pack.Folder, c.pack.Format, o.Platform = &folder, flat.ESM, cmp.Or(o.Platform, Browser)
	}
	c.site.baseURL = strings.TrimSuffix(c.site.baseURL, "/") + "/"
	if c.site.assetNames, err = filenames.Parse(assetNames, ".file"); err != nil {
		return &flat.OptionError{Text: "the pattern " + strconv.Quote(assetNames) + " for asset names " + err.Error()}
	}
	return nil
}

func (c *config) usePublicDir() error {
	if c.options.PublicDir == "" {
		return nil
	}
	view := new(disk.View)
	real, kind := view.Find(disk.Abs(c.options.BaseDir, c.options.PublicDir))
	switch {
	case kind != disk.Dir:
		return &flat.OptionError{Text: "the public folder " + strconv.Quote(c.options.PublicDir) + " is not a folder"}
	case disk.IsWithin(c.site.root, real):
		return &flat.OptionError{Text: "the public folder " + strconv.Quote(c.options.PublicDir) + " holds the pages, so all their sources would be published"}
	}
	c.site.public = real
	return nil
}

func (c *config) checkForPages() error {
	switch {
	case c.pack.Folder == nil:
		return &flat.OptionError{Text: "a page is built into a folder, with its scripts and sheets: use --outdir"}
	case c.pack.Format != "" && c.pack.Format != flat.ESM || c.pack.Standalone != "":
		return &flat.OptionError{Text: "the scripts of a page are ES modules, so they cannot have another format"}
	case c.options.Platform == Node || c.options.Bare:
		return &flat.OptionError{Text: "a page runs in a browser, so it cannot be built for Node.js"}
	}
	return nil
}

// commonFolder returns the real path of the lowest folder that holds all the files.
func commonFolder(baseDir string, files []string) (common string) {
	for _, file := range files {
		dir := filepath.Dir(disk.Abs(baseDir, file))
		if real, err := filepath.EvalSymlinks(dir); err == nil {
			dir = real
		}
		common = cmp.Or(common, dir)
		for !disk.IsWithin(dir, common) && common != filepath.Dir(common) {
			common = filepath.Dir(common)
		}
	}
	return common
}

// The text of a sheet may be put in any page, so none of its URLs can be relative. They start with a mark
// instead, which the script replaces with the URL of the output folder.
const (
	anyPage    = ""
	folderMark = "packflat-folder:/"
)

// hasOrigin reports whether the output may be served by another host than its pages.
func (s *site) hasOrigin() bool {
	return strings.HasPrefix(s.baseURL, "//") || resolve.URLScheme(s.baseURL) != ""
}

// urlOf returns what a file in a folder of the output, or a text for anyPage, calls another file there.
func (s *site) urlOf(path, from string) string {
	if from == anyPage && s.baseURL == relativeBase {
		return folderMark + filenames.Escape(path)
	}
	return filenames.Specifier(from, path, s.baseURL, true)
}

// relativeAsset returns the flat.Row.Asset for a file in the output folder.
func (s *site) relativeAsset(path string) string {
	if s.baseURL != relativeBase {
		return ""
	}
	return path
}
