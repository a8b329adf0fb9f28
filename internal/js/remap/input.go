package remap

import "github.com/packflat/packflat/internal/js/syntax"

// Source is a text that pieces of the bundle come from: a row, or a whole finished bundle.
type Source struct {
	Name    string // for the map's "sources", with forward slashes
	Path    string // the file on disk, beside which a map file is looked for; may be empty
	Text    string
	Tokens  []int32     // where its tokens start, ascending
	Comment syntax.Span // its last sourceMappingURL comment; empty if it has none
	NoMap   bool
}

// Piece is a run of the bundle's text. A bundle is its pieces, joined.
type Piece struct {
	Text   string
	Source int32 // an index into the sources; unused for Generated
	// Start and End are the range of the source that the piece stands for.
	Start, End int32
	Kind       PieceKind
	// SeamDepth is 1 if its end lies between two statements of the bundle's own scope, and one more for each
	// factory or strict IIFE around them. Otherwise it is 0. Package minify splits the text there.
	SeamDepth uint8
}

// PieceKind says how a piece relates to its source.
type PieceKind uint8

// The kinds of piece.
const (
	Generated PieceKind = iota // written by packflat, and unmapped
	Copied                     // the source's own text: each token maps to itself
	Replaced                   // stands for the expression at Start
	Renamed                    // stands for the identifier at Start, whose spelling goes into "names"
)
