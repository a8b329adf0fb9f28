package flat

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

func TestReportHasTheLargestStatementsAndTheirChains(t *testing.T) {
	library := "function f0() { return 'the largest statement' }\n"
	for i := 1; i < 20; i++ {
		library += fmt.Sprintf("function f%d() { f%d() }\n", i, i-1)
	}
	rows := program("\n  log(require('a').f)", library+"exports.f = function () { f19() }\nvar unused = '"+strings.Repeat("x", 99)+"'")
	result, err := Pack(rows, Options{Report: true, Why: []string{"f0"}})
	if err != nil {
		t.Fatal(err)
	}
	kept := result.Modules[1].Kept
	if len(kept) != 3 || kept[0].Line != 1 || kept[0].Bytes != 48 || kept[1].Line != 21 {
		t.Fatalf("kept: %+v", kept)
	}
	var links []string
	for _, link := range kept[0].Chain {
		links = append(links, fmt.Sprintf("%d %s:%d:%d", link.Skipped, link.File, link.Line, link.Column))
	}
	if got, want := strings.Join(links, ", "), "0 a.js:2:1, 0 a.js:3:1, 0 a.js:4:1, 15 a.js:20:1, 0 a.js:21:1, 0 app.js:2:3"; got != want {
		t.Fatalf("the chain is %s, want %s", got, want)
	}
	if cause := kept[0].Chain[5].Cause; cause == nil || cause.Code != "effect" || !strings.Contains(cause.Text, "`log`") {
		t.Errorf("the chain ends in %+v", cause)
	}
	if plain, err := Pack(rows, Options{}); err != nil || !bytes.Equal(plain.Code, result.Code) {
		t.Errorf("asking for reasons changes the bundle (error: %v)", err)
	}
}
