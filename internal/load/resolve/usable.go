package resolve

import (
	"path/filepath"
	"slices"

	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/js/sourcekind"
)

// Usable returns what browserify's search has found, unless require could get nothing from that file
// and a map offers another. Many packages keep "main" or "browser" only for CDNs and script tags.
func (r *Resolver) Usable(found, specifier, dir string) string {
	mapped, err := r.mapped(specifier, dir)
	if err != nil || mapped == found || filepath.Ext(found) == ".json" {
		return found
	}
	switch offer := r.offerOf(found); {
	case offer == sourcekind.ESExports:
		return mapped
	case offer == sourcekind.NoJavaScript && !slices.Contains(r.options.Extensions, filepath.Ext(found)):
		return mapped
	case offer == sourcekind.OnlyGlobals && !r.forEffects && r.offerOf(mapped) != offer:
		return mapped
	}
	return found
}

// HasJudged reports whether the text of the file at a real path has had a part in a choice.
func (r *Resolver) HasJudged(file string) bool {
	_, ok := r.offers.Load(file)
	return ok
}

func (r *Resolver) offerOf(file string) sourcekind.Offer {
	file, _ = r.view.Find(file)
	known, ok := r.offers.Load(file)
	if !ok {
		data, _ := r.view.ReadFile(file) // whoever loads the file reports the error
		known, _ = r.offers.LoadOrStore(file, sourcekind.OfferOf(textfile.Decode(data)))
	}
	return known.(sourcekind.Offer)
}
