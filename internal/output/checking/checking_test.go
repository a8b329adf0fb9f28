package checking_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/checking"
	"github.com/packflat/packflat/internal/output/emit"
	"github.com/packflat/packflat/internal/shake/mergefuncs"
	"github.com/packflat/packflat/internal/shake/shake"
	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
	"github.com/packflat/packflat/internal/test/testjs"
)

var program = golden.Case{Files: []golden.File{
	{Name: "app.js", Text: `var lib = require('./lib'), LIMIT = 0, options = {}
options.size = 2
function cap (list) { return LIMIT && list }
var early = function () { return process.pid }
early()
var late = function () { return process.pid }
late()
function later () { require('./lazy') && cap(options.size) }
console.log(cap([]), lib.one(), lib.two(), later())`},
	{Name: "lib.js", Text: "function one () { return 1 }\nfunction two () { return 2 }\nexports.one = one; exports.two = two; exports.three = two"},
	{Name: "lazy.js", Text: "module.exports = typeof console"},
}}

// mistakes is a result of shaking in which a test plants an error.
type mistakes struct {
	*shake.Result
	merges mergefuncs.Merges
}

func (m mistakes) symbol(module int32, name string) plan.Symbol {
	index := slices.IndexFunc(m.Plan.Modules[module].Facts.Bindings, func(b analysis.Binding) bool { return b.Name == name })
	return m.Plan.Symbol(module, int32(index))
}

func (m mistakes) remove(module int32, start string) {
	facts := m.Plan.Modules[module].Facts
	part := slices.IndexFunc(facts.Parts, func(p analysis.Part) bool { return strings.HasPrefix(facts.Tree.Source[p.Start:], start) })
	m.LiveUnits[m.Plan.Places[module].FirstUnit+facts.Parts[part].Units.From] = false
}

func TestEachKindOfMistakeIsFound(t *testing.T) {
	for want, plant := range map[string]func(mistakes){
		"": func(mistakes) {},
		"app.js:3:30: this test has another value": func(m mistakes) {
			for _, folds := range m.Folds {
				folds[0].Outcome.Exact = new(constant.OfBool(false))
			}
		},
		"app.js:9:22: this reference is forwarded to a variable with another value": func(m mistakes) {
			for i := range m.Rewrites {
				if rewrite := &m.Rewrites[i]; rewrite.Steps > 0 && rewrite.Symbol == m.symbol(1, "one") {
					rewrite.Symbol = m.symbol(1, "two")
				}
			}
		},
		"app.js:5:1: this helper is merged with one that has no value yet": func(m mistakes) { m.merges[m.symbol(0, "early")] = m.symbol(0, "late") },
		"lib.js:2:1: live code calls this function, which is removed":      func(m mistakes) { m.remove(1, "function two") },
		`app.js:8:46: this reads "size", whose assignment is removed`:      func(m mistakes) { m.remove(0, "options.size") },
		"app.js:8:21: this reads a value whose assignment is removed":      func(m mistakes) { m.remove(2, "module.exports") },
	} {
		m := mistakes{shake.Shake(testbundle.Plan(t, program), shake.Options{}), mergefuncs.Merges{}}
		plant(m)
		all, instrumentation := checking.New(m.Plan, m.Result, m.merges, m.Plan.Label)
		in := testbundle.DecideFor(t, all, testbundle.Options(program))
		in.Instrumentation = instrumentation
		var code strings.Builder
		for _, piece := range emit.Emit(in, emit.Earlier{}).Pieces {
			code.WriteString(piece.Text)
		}
		log := testjs.Node(t, code.String())
		failures, ranToItsEnd := strings.CutSuffix(log, "0 1 2 undefined\n")
		if !ranToItsEnd || !strings.Contains(failures, want) || want == "" && failures != "" {
			t.Errorf("want the failure %q, got:\n%s", want, log)
		}
	}
}
