package input

import (
	"testing"
)

func TestLooksLikeJSON(t *testing.T) {
	for want, texts := range map[bool][]string{
		true:  {`[`, "\n[\n]", `[ {"id":1,"sou`, `{`, `{}`, `{ "id"`, `{'id':1}`, `["a"]`, `[1, 2]`},
		false: {`(function(){})()`, `require=1`, `// rows`, `"use strict"`, `{ let a }`, `[1, 2].map(f)`, `#!/bin/sh`},
	} {
		for _, text := range texts {
			if looksLikeJSON([]byte(text)) != want {
				t.Errorf("looksLikeJSON(%q) is not %v", text, want)
			}
		}
	}
}
