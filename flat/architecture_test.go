package flat_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/output/emit"
	"github.com/packflat/packflat/internal/shake/shake"
	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

const architecture = "../docs/architecture.md"

// printedBlock matches a block of code under a comment that names a step.
var printedBlock = regexp.MustCompile("(?s)(<!-- (\\w+) -->\n```\\w*\n)(.*?)```")

func TestArchitectureShowsRealForms(t *testing.T) {
	page := readPage(t)
	forms := printedForms(t, printedBlock.FindStringSubmatch(page)[3])
	fresh := printedBlock.ReplaceAllStringFunc(page, func(block string) string {
		match := printedBlock.FindStringSubmatch(block)
		form := forms[match[2]]
		delete(forms, match[2])
		return match[1] + form + "```"
	})
	for step := range forms {
		t.Errorf("the page does not show %s", step)
	}
	if os.Getenv("UPDATE_GOLDEN") != "" {
		if err := os.WriteFile(architecture, []byte(fresh), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if fresh != page {
		t.Errorf("%s is out of date; UPDATE_GOLDEN=1 rewrites its printed forms", architecture)
	}
}

func TestArchitectureNamesEveryPackage(t *testing.T) {
	page := readPage(t)
	for _, folder := range packagesOfStages(t) {
		if !strings.Contains(page, "`"+filepath.Base(folder)+"`") {
			t.Errorf("%s does not name %s", architecture, folder)
		}
	}
}

func readPage(t *testing.T) string {
	page, err := os.ReadFile(architecture)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func printedForms(t *testing.T, input string) map[string]string {
	c := golden.Case{Comment: "shake: true"}
	for file := range strings.SplitSeq(input, "\n\n") {
		name, text, _ := strings.Cut(strings.TrimPrefix(file, "// "), "\n")
		c.Files = append(c.Files, golden.File{Name: name, Text: text + "\n"})
	}
	tree, err := new(syntax.Parser).Parse(c.Files[1].Text, syntax.Options{})
	if err != nil {
		t.Fatal(err)
	}
	table, err := bind.Bind(tree, bind.CommonJS)
	if err != nil {
		t.Fatal(err)
	}
	d := testbundle.Decide(t, c)
	planned := d.Code.Plan
	shaken := shake.Shake(planned, shake.Options{Notes: true})
	var text strings.Builder
	for _, piece := range emit.Emit(d, emit.Earlier{}).Pieces {
		text.WriteString(piece.Text)
	}
	return map[string]string{
		"input": input, "bind": table.String(), "analysis": d.Code.Facts(1).String(), "graph": d.Code.Graph.String(),
		"plan": planned.String(), "load": shake.PrintLoad(planned, nil), "shake": shaken.Print(),
		"externals": d.Needs.String(), "rename": d.Names.String(), "layout": d.Layout.String(), "emit": text.String(),
	}
}
