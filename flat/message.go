package flat

import (
	"strings"

	"github.com/packflat/packflat/internal/diag"
)

// Message is an error or a warning, with its place.
type Message struct {
	File         string
	Line, Column int // from 1, the column in UTF-16 units; 0 where there is no place
	Text         string
	SourceLine   string // the line, clipped to the part around the place
	Caret        int    // the place, as a byte offset in SourceLine
}

// String returns "file:line:column: text".
func (m Message) String() string { return diag.Message(m).String() }

// Error lists everything that is wrong with the input.
type Error struct{ Messages []Message }

func (e *Error) Error() string {
	lines := make([]string, len(e.Messages))
	for i, m := range e.Messages {
		lines[i] = m.String()
	}
	return strings.Join(lines, "\n")
}

// OptionError reports Options that are malformed or contradict each other.
type OptionError struct{ Text string }

func (e *OptionError) Error() string { return e.Text }
