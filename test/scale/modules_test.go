package scale_test

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/packflat/packflat/flat"
)

// moduleShapes are graphs of ES modules. In their texts, # is the number of the module.
var moduleShapes = []shape{
	{"es-chain", 20_000, esChain("import { value as next } from 'next'; export const value = next + 1", "export const value = 0", logValue), same},
	{"es-reexports", 20_000, esChain("export { value } from 'next'", "export const value = N", logValue), same},
	{"es-stars", 20_000, esChain("export * from 'next'; export const v# = 1", "export const value = N", logValue), same},
	{"es-stars-each-imports", 10_000, esChain(starThatImports, "export const value = N", logValue), same},
	{"es-stars-far-names", 10_000, farNames, same},
	{"es-stars-namespace", 10_000, esChain("export * from 'next'; export const v# = 1", "export {}", logKeys), same},
	{"es-namespaces", 10_000, esChain("export * as next from 'next'", "export const last = true", walkNamespaces), same},
	{"es-namespace-calls", 10_000, namespaceCalls, same},
	{"es-barrel", 20_000, barrel("export { v# } from './#'", sumOfNames), same},
	{"es-star-barrel", 20_000, barrel("export * from './#'", sumOfNames), same},
	{"es-star-barrel-namespace", 20_000, barrel("export * from './#'", func(int) string { return logKeys }), same},
	{"es-two-barrels", 10_000, twoBarrels, same},
	{"es-barrels-of-one-module", 5_000, manyBarrels(false), same},
	{"es-barrels-of-one-barrel", 5_000, manyBarrels(true), same},
	{"es-pure-reexports-with-code", 10_000, sideEffectFree(esChain("export { value } from 'next'; "+countsItself, "export const value = 0", logCountOfValue)), same},
	{"es-pure-stars-with-code", 10_000, sideEffectFree(esChain("export * from 'next'; "+countsItself, "export const value = 0", logCountOfValue)), same},
	{"es-cycle", 10_000, esCycle(esChain("import { get as next } from 'next'; export function get () { return next() + 1 }", closesCycle, logGet)), same},
	{"es-cycle-of-stars", 10_000, esCycle(esChain("export * from 'next'; export const v# = 1", "export * from 'first'; export const value = N", logValue)), same},
	{"es-awaits-in-chain", 5_000, esChain("import { value as next } from 'next'; export const value = await next + 1", "export const value = 0", logValue), same},
	{"es-await-below-chain", 5_000, esChain("import { value as next } from 'next'; export const value = next + 1", "export const value = await 0", logValue), same},
	{"es-awaits-side-by-side", 5_000, awaiting(barrel("export { v# } from './#'", sumOfNames)), same},
	{"es-awaits-in-cycle", 2_000, esCycle(esChain("import 'next'; globalThis.count = await 1 + (globalThis.count ?? 0)", "import 'first'", logCount)), same},
	{"es-awaits-in-one", 20_000, single("let n = 0\n", "n += await 1 // %d %d\n", "console.log(n) // %d"), same},
	{"es-dynamic-imports", 5_000, esChain("export const next = () => import('next')", "export const last = true", walkImports), same},
}

const (
	logValue        = "import { value } from 'next'; console.log(value)"
	logGet          = "import { get } from 'next'; console.log(get())"
	logCount        = "import 'next'; console.log(count)"
	countsItself    = "globalThis.count = (globalThis.count ?? 0) + 1"
	logCountOfValue = "import { value } from 'next'; console.log(count + value)"
	logKeys         = "import * as all from 'next'; console.log(Object.keys(all).length)"
	starThatImports = "import { value as seen } from 'next'; export * from 'next'; globalThis.seen = seen"
	closesCycle     = "import 'first'; export function get () { return 0 }"
	walkNamespaces  = "import * as first from 'next'; let n = 0; for (let m = first; !m.last; m = m.next) n++; console.log(n)"
	walkImports     = "let n = 0; for (let m = await import('next'); !m.last; m = await m.next()) n++; console.log(n)"
)

func numbered(text string, number int) string {
	return strings.ReplaceAll(text, "#", strconv.Itoa(number))
}

// esChain is chain for ES modules. In the last one, N is the number of links.
func esChain(link, last, entry string) func(n int) []flat.Row {
	return func(n int) []flat.Row {
		rows := chain(link, strings.ReplaceAll(last, "N", strconv.Itoa(n)), entry)(n)
		for i := range rows {
			rows[i].Source, rows[i].Type = numbered(rows[i].Source, i), flat.ESModule
		}
		return rows
	}
}

// namespaceCalls calls each export of a module through its namespace. They are the methods of one new object.
func namespaceCalls(n int) []flat.Row {
	var methods, exports, calls strings.Builder
	for i := range n {
		methods.WriteString(numbered("f# () { return 1 },\n", i))
		exports.WriteString(numbered("export const f# = made.f#\n", i))
		calls.WriteString(numbered("sum += all.f#()\n", i))
	}
	library := "const create = () => ({" + methods.String() + "}), made = create()\n" + exports.String()
	return esChain("", library, "import * as all from 'next'; let sum = 0\n"+calls.String()+"console.log(sum)")(0)
}

// farNames is a chain of stars in which each link imports another name of the module before the last.
func farNames(n int) []flat.Row {
	rows := esChain("import { far# } from 'next'; export * from 'next'; globalThis.seen = far#", "export const value = N", logValue)(n)
	owner := []string{"export * from 'next'"}
	for i := range rows {
		owner = append(owner, numbered("export const far# = 1", i))
	}
	rows[len(rows)-2].Source = strings.Join(owner, "\n")
	return rows
}

// esCycle lets the last module of a chain know the first link as "first".
func esCycle(chain func(n int) []flat.Row) func(n int) []flat.Row {
	return func(n int) []flat.Row {
		rows := chain(n)
		rows[len(rows)-1].Deps = map[string]string{"first": "2"}
		return rows
	}
}

// barrel is an entry, which knows the barrel as "next", and n leaves. The barrel has a line for each.
func barrel(line string, entry func(n int) string) func(n int) []flat.Row {
	return func(n int) []flat.Row {
		var index strings.Builder
		deps := map[string]string{}
		rows := []flat.Row{row(1, entry(n), map[string]string{"next": "2"})}
		for i := range n {
			index.WriteString(numbered(line, i) + "\n")
			deps[numbered("./#", i)] = strconv.Itoa(3 + i)
			rows = append(rows, row(3+i, numbered("export const v# = 1", i), nil))
		}
		return append(rows, row(2, index.String(), deps))
	}
}

func sumOfNames(n int) string {
	var source strings.Builder
	source.WriteString("let sum = 0\n")
	for i := range n {
		fmt.Fprintf(&source, "import { v%[1]d } from 'next'; sum += v%[1]d\n", i)
	}
	return source.String() + "console.log(sum)"
}

// awaiting has each leaf of a barrel wait for its value.
func awaiting(barrel func(n int) []flat.Row) func(n int) []flat.Row {
	return func(n int) []flat.Row {
		rows := barrel(n)
		for i := 1; i <= n; i++ {
			rows[i].Source = strings.Replace(rows[i].Source, "= 1", "= await 1", 1)
		}
		return rows
	}
}

// twoBarrels gives each name by two stars, with the same meaning.
func twoBarrels(n int) []flat.Row {
	rows := barrel("export * from './#'", sumOfNames)(n)
	stars := &rows[len(rows)-1]
	stars.Source, stars.Deps["./named"] = "export * from './named'\n"+stars.Source, strconv.Itoa(n+3)
	named := barrel("export { v# } from './#'", sumOfNames)(n)[n+1]
	return append(rows, row(n+3, named.Source, named.Deps))
}

// manyBarrels is n barrels, from each of which the entry takes one name. All re-export a small module and one
// with n names, which are its own or else behind n stars.
func manyBarrels(behindStars bool) func(n int) []flat.Row {
	return func(n int) []flat.Row {
		rows := barrel("export const v# = 1", sumOfNames)(n)
		if behindStars {
			rows = barrel("export * from './#'", sumOfNames)(n)
		}
		var entry strings.Builder
		small := n + 3
		rows = append(rows, row(small, "export const small = 1", nil))
		for i := range n {
			entry.WriteString(numbered("import { v# } from './#'; sum += v#\n", i))
			rows[0].Deps[numbered("./#", i)] = strconv.Itoa(small + 1 + i)
			rows = append(rows, row(small+1+i, "export * from 'large'; export * from 'small'", map[string]string{"large": "2", "small": strconv.Itoa(small)}))
		}
		rows[0].Source = "let sum = 0\n" + entry.String() + "console.log(sum)"
		return rows
	}
}

// sideEffectFree promises that no module but the entry has side effects.
func sideEffectFree(graph func(n int) []flat.Row) func(n int) []flat.Row {
	return func(n int) []flat.Row {
		rows := graph(n)
		for i := range rows {
			rows[i].Pure = !rows[i].Entry
		}
		return rows
	}
}
