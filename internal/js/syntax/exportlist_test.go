package syntax

import "testing"

func TestEndsWithExportList(t *testing.T) {
	for source, want := range map[string]bool{
		"var a\nexport { a };\n":                             true,
		"var a\nexport {\n  a\n}\n//# sourceMappingURL=a.js": true,
		"var a\n// export { a }":                             false,
		"var a = `\nexport { a }`":                           false,
		"/*\nexport { a }\n*/":                               false,
		"var a = 'export { a }'":                             false,
		"":                                                   false,
	} {
		if got := EndsWithExportList(source); got != want {
			t.Errorf("%q: got %v", source, got)
		}
	}
}
