package deps

import (
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/js/original"
	"github.com/packflat/packflat/internal/js/remap"
)

// placesIn makes messages about the text of a file that name the place in the file itself.
func (w *walk) placesIn(l *loaded, path string) *original.Places {
	places := &original.Places{File: w.name(path), Text: l.text, Source: l.decoded}
	switch {
	case l.compiled != nil:
		places.Map = l.compiled.Map
	case l.written != l.decoded:
		places.Map = func() []byte { return remap.InlineMap(l.text) }
	}
	return places
}

func (w *walk) messageAt(places *original.Places, offset int, text string) flat.Message {
	message, _ := places.At(offset, text)
	return flat.Message(message)
}

// locator returns the flat.Options.Locate for the rows of this walk.
func (w *walk) locator() func(row *flat.Row, offset int) (flat.Message, bool) {
	var byID map[string]*module
	places := map[*module]*original.Places{}
	return func(row *flat.Row, offset int) (flat.Message, bool) {
		if byID == nil {
			byID = make(map[string]*module, len(w.modules))
			for _, m := range w.modules {
				byID[m.id] = m
			}
		}
		m := byID[row.ID]
		if m == nil || m.source != row.Source || m.text == "" || isJSON(m.path) {
			return flat.Message{}, false
		}
		offset, isInText := m.offsetInText(offset)
		if !isInText {
			return flat.Message{File: w.name(m.path)}, true // the wrapper is in no file
		}
		if places[m] == nil {
			places[m] = w.placesIn(m.loaded, m.path)
		}
		return w.messageAt(places[m], offset, ""), true
	}
}
