package scale_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/flat"
)

// A shape is a family of programs that grow in one direction. Each logs the number that want gives.
type shape struct {
	name string
	size int
	rows func(n int) []flat.Row
	want func(n int) int
}

func same(n int) int { return n }

var shapes = slices.Concat(graphShapes, shakingShapes, moduleShapes)

var graphShapes = []shape{
	{"chain", 100_000, chain("module.exports = require('next') + 1", "module.exports = 0", "console.log(require('next'))"), same},
	{"chain-with-effects", 100_000, chain("count++; require('next'); count++", "", "globalThis.count = 0; require('next'); console.log(count / 2)"), same},
	{"same-names", 20_000, chain(sameNames, "exports.value = 0", "console.log(require('next').value)"), same},
	{"nested-lazy", 5_000, chain("exports.get = function () { return require('next') }", "exports.last = true", walk), same},
	{"nested-conditional", 5_000, chain("if (globalThis.Math) module.exports = require('next') + 1", "module.exports = 0", "console.log(require('next'))"), same},
	{"reexport-whole", 20_000, reexports("module.exports = require('next')"), same},
	{"reexport-getter", 5_000, reexports("var next = require('next')\nObject.defineProperty(exports, 'value', { enumerable: true, get: function () { return next.value } })"), same},
	{"reexport-star", 5_000, reexports("var next = require('next')\nObject.keys(next).forEach(function (key) { exports[key] = next[key] })"), same},
	{"cycle", 10_000, cycle, same},
	{"diamond", 2_000, diamond, func(n int) int { return n / diamondWidth }},
	{"requires", 100_000, manyRequires, same},
	{"bindings", 100_000, single("var v0 = 0\n", "var v%[2]d = v%[1]d + 1\n", "console.log(v%d)"), same},
	{"exports", 100_000, single("exports.v0 = 0\n", "exports.v%[2]d = exports.v%[1]d + 1\n", "console.log(exports.v%d)"), same},
	{"terms", 50_000, single("var x = Math.abs(1)\nconsole.log(0", " + x/*%d %d*/", ") // %d"), same},
	{"else-ifs", 5_000, single("var x = Math.abs(-1)\n", "if (x === -%d) console.log(-%d)\nelse ", "console.log(%d)"), same},
}

const (
	sameNames = "var next = require('next'), step = 1\nfunction add (x) { return x + step }\nclass Box {}\nexports.value = add(next.value) + Box.name.length - 3"
	walk      = "var n = 0\nfor (var m = require('next'); !m.last; m = m.get()) n++\nconsole.log(n)"
)

// row makes a module. A comment keeps its text unlike any other's.
func row(id int, source string, deps map[string]string) flat.Row {
	return flat.Row{ID: strconv.Itoa(id), File: fmt.Sprintf("m%d/index.js", id), Source: fmt.Sprintf("%s\n// %d", source, id), Deps: deps, Entry: id == 1}
}

// chain is an entry, n links and a last module, each of which knows the one after it as "next".
func chain(link, last, entry string) func(n int) []flat.Row {
	return func(n int) []flat.Row {
		rows := []flat.Row{row(1, entry, map[string]string{"next": "2"})}
		for id := 2; id < n+2; id++ {
			rows = append(rows, row(id, link, map[string]string{"next": strconv.Itoa(id + 1)}))
		}
		return append(rows, row(n+2, last, nil))
	}
}

func reexports(link string) func(n int) []flat.Row {
	return func(n int) []flat.Row {
		return chain(link, fmt.Sprintf("exports.value = %d; exports.unused = 0", n), "console.log(require('next').value)")(n)
	}
}

func cycle(n int) []flat.Row {
	rows := chain("exports.value = 0; exports.value = require('next').value + 1", "exports.value = require('first').value", "console.log(require('next').value)")(n)
	rows[len(rows)-1].Deps = map[string]string{"first": "2"}
	return rows
}

const diamondWidth = 40

// diamond is layers of modules that each require the whole of the next layer, so that the number of
// paths is exponential.
func diamond(n int) []flat.Row {
	layers := n / diamondWidth
	above := func(layer int) (string, map[string]string) {
		deps := map[string]string{}
		depths := []string{"0"}
		for i := 0; i < diamondWidth && layer < layers; i++ {
			id := strconv.Itoa(2 + layer*diamondWidth + i)
			deps["./"+id] = id
			depths = append(depths, "require('./"+id+"')")
		}
		return "var depths = [" + strings.Join(depths, ", ") + "]\nvar depth = Math.max.apply(null, depths)\n", deps
	}
	source, deps := above(0)
	rows := []flat.Row{row(1, source+"console.log(depth)", deps)}
	for i := range layers * diamondWidth {
		source, deps := above(i/diamondWidth + 1)
		rows = append(rows, row(2+i, source+"module.exports = depth + 1", deps))
	}
	return rows
}

func manyRequires(n int) []flat.Row {
	var entry strings.Builder
	deps := map[string]string{}
	var rows []flat.Row
	for id := 2; id < n+2; id++ {
		fmt.Fprintf(&entry, "var m%[1]d = require('./%[1]d'); sum += m%[1]d.value\n", id)
		deps["./"+strconv.Itoa(id)] = strconv.Itoa(id)
		rows = append(rows, row(id, "exports.value = 1", nil))
	}
	return append(rows, row(1, "var sum = 0\n"+entry.String()+"console.log(sum)", deps))
}

// single is one module. Its repeated part is a format for i and i+1, and its end a format for n.
func single(start, repeated, end string) func(n int) []flat.Row {
	return func(n int) []flat.Row {
		var source strings.Builder
		for i := range n {
			fmt.Fprintf(&source, repeated, i, i+1)
		}
		return []flat.Row{row(1, start+source.String()+fmt.Sprintf(end, n), nil)}
	}
}
