package flat

import (
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/base/diag"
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

// firstMessages makes the first of count messages, since nobody reads thousands.
func firstMessages(count int, message func(i int) Message) []Message {
	const most = 200
	messages := make([]Message, min(count, most))
	for i := range messages {
		messages[i] = message(i)
	}
	if count > most {
		messages = append(messages, Message{Text: "and " + strconv.Itoa(count-most) + " more"})
	}
	return messages
}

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
