package flat

import (
	"fmt"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/driver/rebuild"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/emit"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/shake/live"
	"github.com/packflat/packflat/internal/shake/movable"
	"github.com/packflat/packflat/internal/shake/patches"
	"github.com/packflat/packflat/internal/shake/shake"
)

// compiledModule is in the style of Babel's output. Each requires the two before it.
const compiledModule = `"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.unused = exports.default = void 0;
var _a = _interopRequireDefault(require("a")), _b = require("b");
function _interopRequireDefault(e) { return e && e.__esModule ? e : { default: e }; }
/** A list, number %d. */
class List {
  constructor(items) { this.items = items.filter(item => item !== _b.default); }
  total() { let sum = 0; for (const item of this.items) sum += (0, _a.default)(item).length; return sum; }
}
function make(items) { if (!Array.isArray(items)) throw new TypeError("not a list"); return new List(items); }
exports.default = make;
exports.unused = function () { return [_a.default, _b.unused]; };
`

// BenchmarkPhases times each step on 2,000 modules. Reading, parsing and mapping have benchmarks in their packages.
func BenchmarkPhases(b *testing.B) {
	const modules = 2000
	input := &graph.Input{Rows: []graph.Row{{ID: "0", Source: "exports.default = String"}}, Run: []int32{modules}}
	for i := 1; i <= modules; i++ {
		source := fmt.Sprintf(compiledModule, i)
		if i == modules {
			source += "console.log(make([]));"
		}
		input.Rows = append(input.Rows, graph.Row{ID: fmt.Sprint(i), Source: source, Deps: map[string]string{"a": fmt.Sprint(i - 1), "b": fmt.Sprint(max(0, i-2))}})
	}
	g, problems := graph.Build(input)
	if len(problems) > 0 {
		b.Fatal(problems)
	}
	changes := patches.Find(g)
	p := plan.New(g, movable.Test(changes))
	shaken := shake.Shake(p, shake.Options{Patches: changes})
	large := strings.Repeat("{"+input.Rows[1].Source+"}", 500)
	for _, phase := range []struct {
		name string
		run  func()
	}{
		{"analyse", func() { _, _ = analysis.Analyze(large, analysis.Options{}) }},
		{"graph", func() { graph.Build(input) }},
		{"plan", func() { plan.New(g, movable.Test(changes)) }},
		{"shake", func() { shake.Shake(p, shake.Options{Patches: changes}) }},
		{"emit", func() {
			code, options := live.New(shaken.Plan, shaken), &format.Options{Main: format.NoMain}
			needs, _ := externals.Bundle(code, options)
			new(job).write(emit.Input{Code: code, Needs: needs, Options: options}, rebuild.Decisions{})
		}},
	} {
		b.Run(phase.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				phase.run()
			}
		})
	}
}
