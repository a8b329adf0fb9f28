package syntax

import "testing"

func TestIsAssignable(t *testing.T) {
	for want, texts := range map[bool][]string{
		true: {"load", "this.a.b", `window["my-req"]`, "(self.a || (self.a = {}))[0]", "var a", "const a", "var a = self.b", "a = b"},
		false: {"", "this", "my-req", "a b", "class", "a()", "[a]", "var {a}", "var a, b", "a; b", "a\nb", "a, b", "a = 1 //",
			"a += b", "a: b", "a => b", "return a", "#!\na", "a /*"},
	} {
		for _, text := range texts {
			if IsAssignable(text) != want {
				t.Errorf("IsAssignable(%q) is not %v", text, want)
			}
		}
	}
}
