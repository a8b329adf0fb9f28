package emit

import "github.com/packflat/packflat/internal/output/layout"

// Earlier is a bundle that was written from the same decisions, when only the modules that Edited marks
// had another text. The zero Earlier is none.
type Earlier struct {
	*Bundle
	Edited []bool
}

// section is the pieces of consecutive statements of one module, all in the same strict IIFE or in none. It
// depends on no other module's text.
type section struct{ from, to, bytes int }

func firstSection(statements []layout.Statement) []layout.Statement {
	first, end := &statements[0], 1
	for end < len(statements) && statements[end].Module == first.Module && statements[end].StrictIIFE == first.StrictIIFE {
		end++
	}
	return statements[:end]
}

// addSection adds the next section, which is module m's: from the earlier bundle, or else by calling write.
func (o *output) addSection(m int32, write func()) {
	from, bytes := len(o.Pieces), o.Bytes[m]
	if o.earlier.Bundle == nil || o.earlier.Edited[m] {
		write()
	} else {
		same := o.earlier.sections[len(o.sections)]
		o.Pieces = append(o.Pieces, o.earlier.Pieces[same.from:same.to]...)
		o.Bytes[m] += same.bytes
	}
	o.sections = append(o.sections, section{from, len(o.Pieces), o.Bytes[m] - bytes})
}
