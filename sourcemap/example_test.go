package sourcemap_test

import (
	"fmt"

	"github.com/packflat/packflat/sourcemap"
)

func ExampleMap_Find() {
	m, err := sourcemap.Parse([]byte(`{"version":3,"sourceRoot":"src","sources":["a.ts"],"names":["total"],"mappings":"AAAA,IAEMA"}`))
	if err != nil {
		panic(err)
	}
	if s, ok := m.Find(0, 5); ok {
		fmt.Println(m.Sources[s.Source].Name, s.SourceLine, s.SourceColumn, m.Names[s.Name])
	}
	// Output: src/a.ts 2 6 total
}

func ExampleMap_Encode() {
	m := sourcemap.Map{
		Sources: []sourcemap.Source{{Name: "a.js"}},
		Segments: []sourcemap.Segment{
			{Line: 0, Column: 0, Source: sourcemap.None, Name: sourcemap.None},
			{Line: 1, Column: 2, Source: 0, SourceLine: 4, Name: sourcemap.None},
		},
	}
	data, err := m.Encode()
	if err != nil {
		panic(err)
	}
	fmt.Println(string(data))
	// Output: {"version":3,"sources":["a.js"],"mappings":"A;EAIA"}
}
