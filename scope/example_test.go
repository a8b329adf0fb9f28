package scope_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/packflat/packflat/scope"
)

func ExampleCache_Analyze() {
	var cache scope.Cache
	module, err := cache.Analyze(`
		var path = require('path')
		function home(process) { return process.env.HOME }
		if (DEBUG) require('./debug')
		console.log(home)`, scope.Options{Define: map[string]string{"DEBUG": "false"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(module.Requires), module.Requires[0].Specifier, module.Bindings, module.Globals)
	// Output: 1 path [home path] [console]
}

func ExampleResolve() {
	program, err := scope.Resolve(`
import { readFile } from 'node:fs/promises'
let total = 0, unused
for (const file of process.argv) total += (await readFile(file)).length
console.log(total)`, scope.ESModule)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range program.Scopes {
		for _, binding := range s.Bindings {
			read := slices.ContainsFunc(binding.References, func(r *scope.Reference) bool { return r.Reads })
			fmt.Printf("%s scope: %s %s, read %t, reassigned %t\n", s.Kind, binding.Kind, binding.Name, read, binding.Reassigned())
		}
	}
	for _, global := range program.Globals {
		line, column := program.Position(global.References[0].Span.Start)
		fmt.Printf("global %s at %d:%d\n", global.Name, line, column)
	}
	// Output:
	// top scope: import readFile, read true, reassigned false
	// top scope: let total, read true, reassigned true
	// top scope: let unused, read false, reassigned false
	// block scope: const file, read true, reassigned false
	// global process at 4:20
	// global console at 5:1
}

// What does a function capture?
func ExampleScope_Free() {
	program, err := scope.Resolve("var step = 2; function next(n) { return Math.abs(n) + step }", scope.Script)
	if err != nil {
		log.Fatal(err)
	}
	for _, reference := range program.ScopeAt(35).Free() {
		fmt.Println(reference.Name, reference.Binding != nil)
	}
	// Output:
	// Math false
	// step true
}

// Rename the variable at a position by editing the text, from its end so that the spans stay true.
func ExampleNamer() {
	source := "let n = 1; log({ n }, count => count + n, n => n)"
	program, err := scope.Resolve(source, scope.Script)
	if err != nil {
		log.Fatal(err)
	}
	name := scope.NewNamer(program).Fresh("count")
	for _, reference := range slices.Backward(program.ReferenceAt(4).Binding.References) {
		text := name
		if reference.Shorthand == scope.PropertyShorthand {
			text = reference.Name + ": " + name
		}
		source = source[:reference.Span.Start] + text + source[reference.Span.End:]
	}
	fmt.Println(source)
	// Output: let count$1 = 1; log({ n: count$1 }, count => count + count$1, n => n)
}
