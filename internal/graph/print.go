package graph

import (
	"fmt"
	"slices"
	"strings"
)

// String returns the printed form: each module, and the target of each of its requires.
func (g *Graph) String() string {
	var text strings.Builder
	for i := range g.Modules {
		m := &g.Modules[i]
		text.WriteString(g.Label(int32(i)))
		if notes := g.notes(int32(i)); len(notes) > 0 {
			text.WriteString(" [" + strings.Join(notes, ", ") + "]")
		}
		text.WriteString("\n")
		for s := 0; !g.KeepsTable() && s < len(m.Targets); s++ {
			fmt.Fprintf(&text, "  require(%q) -> %s\n", m.Facts.Sites[s].Specifier, g.targetLabel(m.Targets[s]))
		}
		for _, entry := range m.Table {
			fmt.Fprintf(&text, "  table %q -> %s\n", entry.Name, g.targetLabel(entry.Target))
		}
	}
	return text.String()
}

func (g *Graph) notes(index int32) (notes []string) {
	m := &g.Modules[index]
	if slices.Contains(g.Run, index) {
		notes = append(notes, "entry")
	}
	for _, name := range m.Expose {
		notes = append(notes, fmt.Sprintf("exposed as %q", name))
	}
	if !m.Reached {
		notes = append(notes, "not reached")
	}
	if m.Text != index {
		notes = append(notes, "stub for "+g.Label(m.Text))
	}
	if m.SharesBody() {
		notes = append(notes, "body of "+g.Label(m.Body))
	}
	if g.TableReader == index {
		notes = append(notes, "reads the module table")
	}
	return notes
}

func (g *Graph) targetLabel(target Target) string {
	if target.InBundle() {
		return g.Label(target.Module)
	}
	return fmt.Sprintf("%s %q", [...]string{External: "external", Excluded: "excluded", Unclear: "external or excluded"}[target.Absence], target.ID)
}
