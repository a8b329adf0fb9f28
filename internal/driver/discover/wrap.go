package discover

import (
	"path/filepath"

	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/syntax"
)

// wrapQuestion asks for Before, Source and After as one text, which ends in a map back to File. The map
// goes through the source's own, if it has one.
type wrapQuestion struct {
	File, Before, Source, After string
	IsES                        bool
}

func (s *server) wrap(q wrapQuestion) (string, error) {
	tree, err := new(syntax.Parser).Parse(q.Source, syntax.Options{ESModule: q.IsES, Tokens: true})
	if err != nil {
		return "", err
	}
	source := remap.Source{Name: filepath.Base(q.File), Path: q.File, Text: q.Source, Tokens: tree.Tokens}
	if n := len(tree.MapComments); n > 0 {
		source.Comment = tree.MapComments[n-1]
	}
	pieces := []remap.Piece{{Text: q.Before}, {Text: q.Source, Kind: remap.Copied, End: int32(len(q.Source))}, {Text: q.After}}
	// Where the source's own map cannot be read, the new one leads to the source itself.
	data, _ := remap.Build([]remap.Source{source}, pieces, remap.Options{BaseDir: filepath.Dir(q.File), ReadFile: s.view.ReadFile})
	return string(remap.AppendComment([]byte(q.Before+q.Source+q.After), "", "", data)), nil
}
