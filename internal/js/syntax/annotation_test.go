package syntax

import (
	"slices"
	"strings"
	"testing"
)

// In each source, ¶ stands for the annotation, and § marks where a node with the Pure flag starts.
func TestAnnotations(t *testing.T) {
	for _, pattern := range []string{
		"¶ §function f() {} function g() {}",
		"¶ export §async function f() {}",
		"export ¶ §function* f() {}",
		"¶ export default §function () {}",
		"export default ¶ §() => {}",
		"¶ const f = §a => a, g = () => {}",
		"¶ export const f = (§function () {})",
		"let f = () => {}, g = ¶ §async () => {}",
		"¶ let f = () => {}; ¶ const g = h(() => {})",
		"/* not #__NO_SIDE_EFFECTS__ */ function f() {}",
		"/*#__PURE__*/ §f()",
	} {
		for _, comment := range []string{"/*#__NO_SIDE_EFFECTS__*/", "// @__NO_SIDE_EFFECTS__\n", "/**\n * Text.\n * @__NO_SIDE_EFFECTS__\n */"} {
			before, after, marked := strings.Cut(strings.ReplaceAll(pattern, "¶", comment), "§")
			for _, ignore := range []bool{false, true} {
				var got, want []int
				if marked && !ignore {
					want = []int{len(before)}
				}
				for _, n := range mustParse(t, before+after, Options{ESModule: true, IgnoreAnnotations: ignore}).Nodes {
					if n.Flags&Pure != 0 {
						got = append(got, int(n.Start))
					}
				}
				if !slices.Equal(got, want) {
					t.Errorf("%q, ignore=%v: pure at %v, want %v", before+after, ignore, got, want)
				}
			}
		}
	}
}
