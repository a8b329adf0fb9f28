package emit

import "github.com/packflat/packflat/internal/output/layout"

// Earlier is a bundle that was written from the same decisions, when only the modules that Edited marks
// had another text. The zero Earlier is none.
type Earlier struct {
	*Bundle
	Edited []bool
}

// passage is the pieces of a row of statements that belong to one module and one island. Of all the
// modules' texts, it depends on that module's alone.
type passage struct{ from, to, bytes int }

func firstPassage(statements []layout.Statement) []layout.Statement {
	first, end := &statements[0], 1
	for end < len(statements) && statements[end].Module == first.Module && statements[end].StrictIIFE == first.StrictIIFE {
		end++
	}
	return statements[:end]
}

// addPassage adds the next passage, which is module m's: from the earlier bundle, or else by calling write.
func (o *output) addPassage(m int32, write func()) {
	from, bytes := len(o.Pieces), o.Bytes[m]
	if o.earlier.Bundle == nil || o.earlier.Edited[m] {
		write()
	} else {
		same := o.earlier.passages[len(o.passages)]
		o.Pieces = append(o.Pieces, o.earlier.Pieces[same.from:same.to]...)
		o.Bytes[m] += same.bytes
	}
	o.passages = append(o.passages, passage{from, len(o.Pieces), o.Bytes[m] - bytes})
}
