package graph

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/constant"
)

// stub matches what browserify leaves of a duplicate, arguments[4][12][0].apply(exports,arguments),
// also after a minifier.
var stub = regexp.MustCompile(`^\s*(?:["']use strict["'];?\s*)?arguments\[4\](?:\[\s*(\d+(?:e\d)?|"(?:[^"\\]|\\.)*"|'[^'\\]*')\s*\]|\.([\w$]+))` +
	`\[0\]\.apply\(\s*([\w$]+)\s*,\s*arguments\s*\)[\s;]*(?://.*\s*)*$`)

// stubTarget returns the id that a stub names.
func stubTarget(row *Row) (id string, ok bool) {
	if !strings.Contains(row.Source[:min(len(row.Source), 64)], "arguments[4]") {
		return "", false
	}
	match := stub.FindStringSubmatch(row.Source)
	if match == nil {
		return "", false
	}
	literal, dottedID, receiver := match[1], match[2], match[3]
	exports := "exports"
	if row.Params != nil {
		exports = row.Params[2]
	}
	switch {
	case receiver != exports:
		return "", false
	case literal == "":
		return dottedID, true
	case literal[0] == '\'':
		return literal[1 : len(literal)-1], true
	case literal[0] == '"':
		err := json.Unmarshal([]byte(literal), &id)
		return id, err == nil
	}
	number, err := strconv.ParseFloat(literal, 64) // a minifier writes 1000 as 1e3
	return constant.OfNumber(number).Key(), err == nil
}

// followStubs points the Text of each stub at the module that it stands for.
func (g *Graph) followStubs() (problems []Problem) {
	var stubs []int32
	isStub := map[int32]bool{}
	for i := range g.Modules {
		m := &g.Modules[i]
		id, ok := stubTarget(m.Row)
		if !ok {
			continue
		}
		target, found := g.byID[id]
		if !found {
			text := "this dedupe stub stands for module " + strconv.Quote(id) + ", which is not in the input"
			problems = append(problems, m.Problem(int32(strings.Index(m.Source, "arguments")), text))
			continue
		}
		m.Text, isStub[int32(i)], stubs = target, true, append(stubs, int32(i))
	}
	// A stub can stand for another stub.
	for _, first := range stubs {
		var chain []int32
		end := first
		for isStub[end] && len(chain) <= len(stubs) {
			chain, end = append(chain, end), g.Modules[end].Text
		}
		if isStub[end] {
			return append(problems, Problem{Module: first, Offset: 0, Text: "this dedupe stub leads only to other stubs"})
		}
		for _, m := range chain {
			g.Modules[m].Text = end
		}
	}
	return problems
}
