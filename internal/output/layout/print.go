package layout

import (
	"fmt"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/plan"
)

// String returns the printed form: each live region with its top variables and its statements. What was
// decided for a statement follows it in brackets.
func (l *Layout) String() string {
	var text strings.Builder
	for r := range l.Regions {
		region := &l.Regions[r]
		if !l.code.RegionIsLive(int32(r)) {
			continue
		}
		text.WriteString(l.code.RegionLabel(int32(r)))
		if region.Strict {
			text.WriteString(" [strict]")
		} else if region.mixed {
			text.WriteString(" [mixed]")
		}
		text.WriteString("\n")
		for _, symbol := range region.TopVars {
			fmt.Fprintf(&text, "  top declares %s\n", l.code.Describe(symbol))
		}
		for i := range region.Statements {
			s := &region.Statements[i]
			text.WriteString("  " + l.code.ItemLabel(s.Item))
			if notes := l.notes(s); len(notes) > 0 {
				text.WriteString("  [" + strings.Join(notes, ", ") + "]")
			}
			text.WriteString("\n")
		}
	}
	return text.String()
}

func (l *Layout) notes(s *Statement) (notes []string) {
	note := func(text string) {
		if text != "" {
			notes = append(notes, text)
		}
	}
	if s.StrictIIFE != NoStrictIIFE {
		note(fmt.Sprint("strict IIFE ", s.StrictIIFE))
	}
	note(map[StrictBy]string{Directives: "directives", OwnIIFE: "own IIFE"}[s.StrictBy])
	note(strings.TrimSpace(s.KeywordText()))
	note(map[Form]string{Parenthesized: "parenthesized", Assigned: "assigned", AssignedAnonymous: "assigned anonymous", WithoutVar: "without var"}[s.Form])
	if s.JoinsNext {
		note("joins next")
	}
	if s.Kind == plan.RunPrologue {
		for _, initial := range l.Prologues[s.Module] {
			note(map[bool]string{true: "var ", false: "sets "}[initial.Declares] + l.code.Describe(initial.Symbol))
		}
		for range l.Licences[s.Module] {
			note("licence")
		}
	}
	return notes
}

// KeywordText spells Keyword, with a space after it.
func (s *Statement) KeywordText() string {
	switch s.Keyword {
	case syntax.OpVar:
		return "var "
	case syntax.OpLet:
		return "let "
	case syntax.OpConst:
		return "const "
	case syntax.OpUsing:
		return "using "
	case syntax.OpAwaitUsing:
		return "await using "
	}
	return ""
}
