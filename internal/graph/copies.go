package graph

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"

	"github.com/packflat/packflat/dedupe"
	"github.com/packflat/packflat/internal/analysis"
)

// stub matches what browserify leaves of a duplicate, arguments[4][12][0].apply(exports,arguments),
// also after a minifier.
var stub = regexp.MustCompile(`^\s*(?:["']use strict["'];?\s*)?arguments\[4\](?:\[\s*(\d+(?:e\d)?|"(?:[^"\\]|\\.)*"|'[^'\\]*')\s*\]|\.([\w$]+))` +
	`\[0\]\.apply\(\s*([\w$]+)\s*,\s*arguments\s*\)[\s;]*(?://.*\s*)*$`)

// stubTarget returns the id that a dedupe stub names.
func stubTarget(row *Row) (id string, ok bool) {
	if !strings.Contains(row.Source[:min(len(row.Source), 64)], "arguments[4]") {
		return "", false
	}
	match := stub.FindStringSubmatch(row.Source)
	if match == nil || row.Params == nil && match[3] != "exports" || row.Params != nil && match[3] != row.Params[2] {
		return "", false
	}
	switch literal := match[1]; {
	case literal == "":
		return match[2], true
	case literal[0] == '\'':
		return literal[1 : len(literal)-1], true
	case literal[0] == '"':
		return id, json.Unmarshal([]byte(literal), &id) == nil
	}
	number, err := strconv.ParseFloat(match[1], 64)
	return strconv.FormatFloat(number, 'f', -1, 64), err == nil
}

// followStubs points each dedupe stub at the text that it stands for.
func (b *builder) followStubs() {
	var stubs []int32
	for i := range b.Modules {
		id, ok := stubTarget(b.Modules[i].Row)
		if !ok {
			continue
		}
		target, found := b.byID[id]
		if !found {
			b.problems = append(b.problems, Problem{Module: int32(i), Offset: int32(strings.Index(b.Modules[i].Source, "arguments")),
				Text: "this dedupe stub stands for module " + strconv.Quote(id) + ", which is not in the input"})
			continue
		}
		b.Modules[i].Text, stubs = target, append(stubs, int32(i))
	}
	isStub := make(map[int32]bool, len(stubs))
	for _, s := range stubs {
		isStub[s] = true
	}
	for _, s := range stubs {
		chain, text := []int32{}, s
		for ; isStub[text] && len(chain) <= len(stubs); text = b.Modules[text].Text {
			chain = append(chain, text)
		}
		if isStub[text] {
			b.problems = append(b.problems, Problem{Module: s, Offset: 0, Text: "this dedupe stub leads only to other stubs"})
			return
		}
		for _, link := range chain {
			b.Modules[link].Text = text
		}
	}
}

// findCopies sets each module's Body to the first module with the same text.
func (b *builder) findCopies() {
	sources := make([]string, len(b.Modules))
	for i := range b.Modules {
		sources[i] = b.Modules[b.Modules[i].Text].Source
	}
	for i, first := range dedupe.Find(sources) {
		mine, theirs := b.Modules[b.Modules[i].Text].Params, b.Modules[b.Modules[first].Text].Params
		if mine != nil && *mine != *theirs {
			first = i
		}
		b.Modules[i].Body = int32(first)
	}
	for i := range b.Modules { // a stub whose target was not merged still shares with that target
		if m := &b.Modules[i]; m.Body == int32(i) && m.Text != int32(i) && b.Modules[m.Text].Body == m.Text {
			m.Body = m.Text
		}
	}
}

func (b *builder) originals() (modules []int32) {
	for i := range b.Modules {
		if b.Modules[i].Body == int32(i) {
			modules = append(modules, int32(i))
		}
	}
	return modules
}

// shareBodies decides which identical modules share one function. The others are copied.
func (b *builder) shareBodies() {
	groups := map[int32][]int32{}
	for i := range b.Modules {
		m := &b.Modules[i]
		if m.Reached && m.Body != int32(i) {
			if groups[m.Body] == nil && b.Modules[m.Body].Reached {
				groups[m.Body] = []int32{m.Body}
			}
			groups[m.Body] = append(groups[m.Body], int32(i))
		}
		m.Body = -1
	}
	var firsts []int32
	for _, group := range groups {
		if len(group) > 1 && worthSharing(b.Modules[group[0]].Facts) {
			firsts = append(firsts, group[0])
			for _, m := range group {
				b.Modules[m].Body = group[0]
			}
		}
	}
	if b.analyse(firsts, true); len(b.problems) > 0 || len(firsts) == 0 {
		return
	}
	for i := range b.Modules {
		m := &b.Modules[i]
		if m.Reached = false; m.Body >= 0 {
			m.Facts = b.Modules[m.Body].Facts
		}
	}
	b.reach() // a shared body keeps the requires that flattening would have dropped
}

// worthSharing weighs a copy of the code against a factory and a table of requires for each instance.
func worthSharing(facts *analysis.Module) bool {
	if len(facts.ES.Imports)+len(facts.ES.Exports) > 0 || facts.ES.FirstAwait > 0 {
		return false
	}
	saved := -128
	for _, part := range facts.Parts {
		saved += int(part.End - part.Start)
	}
	for _, site := range facts.Sites {
		saved -= 2*len(site.Specifier) + 32
	}
	return saved > 0
}
