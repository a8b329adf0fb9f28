package diag

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"
)

func TestIndexFindsPlacesInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	words := []string{"a", "bc", "é", "😀", "日"}
	ends := []string{"a\n", "\r\n", "\ra", "\u2028", "\u2029"}
	var source strings.Builder
	want, at := map[int]position{}, position{1, 1, 0}
	for source.Len() < 100*stride {
		want[source.Len()] = at
		if random.IntN(8) > 0 {
			word := words[random.IntN(len(words))]
			source.WriteString(word)
			at.column += len(utf16.Encode([]rune(word)))
			continue
		}
		end := ends[random.IntN(len(ends))]
		source.WriteString(end)
		indent := len(end) - len(strings.TrimSuffix(end, "a"))
		at = position{at.line + 1, 1 + indent, source.Len() - indent}
	}
	index := NewIndex(source.String())
	for _, offset := range random.Perm(source.Len()) {
		line, column, lineStart := index.Position(offset)
		if p, starts := want[offset]; starts && p != (position{line, column, lineStart}) {
			t.Fatalf("offset %d is at %d:%d from %d, want %v", offset, line, column, lineStart, p)
		}
	}
}

// The text is swapped for one that would give another answer if it were read again.
func TestIndexDoesNotCountALongLineAgain(t *testing.T) {
	const size = 10 * stride
	index := NewIndex(strings.Repeat("x", size))
	index.Position(size)
	index.source = strings.Repeat("\n", size-stride) + strings.Repeat("x", stride)
	if line, column, _ := index.Position(size - 1); line != 1 || column != size {
		t.Errorf("got %d:%d", line, column)
	}
}
