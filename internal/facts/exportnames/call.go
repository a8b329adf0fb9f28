package exportnames

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

const (
	// maxDepth is how deep the recursion may be where a module begins. Its calls may go twice as deep.
	maxDepth = 2000
	// freeRuns is how often any function may run. A UMD wrapper may call its factory in two arms.
	freeRuns = 2
	// fuelPerSite is how many bytes of functions one call site may run beyond that.
	fuelPerSite = 8 << 10
	// callCost is for the call itself.
	callCost = 64
)

// closure is a function that is written in the program.
type closure struct {
	node   syntax.Ref // none for a class or a bound function
	outer  *frame
	result value // of its last run without arguments

	targets value // what a class or a bound function runs
}

func (f *frame) newFunction(r syntax.Ref) value {
	fn := &object{kind: function, closure: &closure{node: r, outer: f}}
	if n := f.At(r); n.Kind == syntax.Func && n.A != 0 {
		f.variable(f.module.table.VariableOf(n.A)).value = value{fn}
	}
	if !f.repeat {
		f.module.closures = append(f.module.closures, fn)
	}
	return value{fn}
}

// runUncalled runs those of the functions that never ran. The list may grow meanwhile.
func (m *machine) runUncalled(functions *value) {
	for i := 0; i < len(*functions); i++ {
		if fn := (*functions)[i]; fn.closure.outer.module.runs[fn.closure.node] == 0 {
			m.runClosure(fn, nil, nil)
		}
	}
	*functions = nil
}

// refuel begins a call site. The sites inside a repeated run share the fuel of the site that started it.
func (f *frame) refuel() {
	if !f.repeat {
		f.fuel = fuelPerSite
	}
}

func (m *machine) pay(bytes int) bool {
	if bytes += callCost; bytes > m.fuel {
		return false
	}
	m.fuel -= bytes
	return true
}

func (f *frame) evalCall(n *syntax.Node) value {
	var this, callees value
	callee, name := f.At(f.Unparen(n.A)), ""
	if isProperty(callee) {
		var keys value
		this, keys = f.reference(callee)
		callees = f.read(this, keys)
		if len(keys) == 1 {
			name = keys[0].text
		}
	} else {
		callees = f.eval(n.A)
	}
	if callee.Kind == syntax.Super {
		this = f.this
	}
	args := f.list(n.B)
	f.refuel()
	if len(args) == 2 && f.isExportStar(callee) {
		include(args[1], args[0])
		return nil
	}
	if len(callees) > 0 {
		return f.call(callees, this, args)
	}
	if method := f.At(callee.A); name == "call" && len(this) == 0 && method.Kind == syntax.Member {
		// Array.prototype.slice.call(arguments)
		this, name, args = argument(args, 0), f.Names[method.Name], argumentsFrom(args, 1)
	}
	if result, ok := f.builtinMethod(this, name, args); ok {
		return result
	}
	for _, arg := range args {
		for _, o := range arg {
			if o.closure != nil && o.closure.node != 0 {
				f.module.callbacks = append(f.module.callbacks, o)
			}
		}
	}
	return nil
}

// isExportStar recognizes TypeScript's helper by name, since tslib may be outside the graph.
func (f *frame) isExportStar(callee *syntax.Node) bool {
	if callee.Kind == syntax.Sequence { // (0, tslib.__exportStar)
		callee = f.At(f.At(callee.A).Next)
	}
	return f.Names[callee.Name] == "__exportStar"
}

func (f *frame) evalNew(n *syntax.Node) value {
	callees, args := f.eval(n.A), f.list(n.B)
	instance := value{{}}
	include(instance, f.get(callees, "prototype"))
	f.refuel()
	return f.union(instance, f.call(callees, instance, args))
}

func (m *machine) call(callees, this value, args []value) (result value) {
	m.depth++
	for _, fn := range callees {
		switch {
		case fn.native != nil:
			result = m.union(result, fn.native(this, args))
		case fn.closure == nil, m.depth > 2*maxDepth:
		case fn.closure.node != 0:
			result = m.union(result, m.runClosure(fn, this, args))
		case m.pay(0):
			result = m.union(result, m.call(fn.closure.targets, this, args))
		}
	}
	m.depth--
	return result
}

func (m *machine) runClosure(fn *object, this value, args []value) value {
	c := fn.closure
	outer := c.outer
	n := outer.At(c.node)
	repeat := outer.module.runs[c.node] >= freeRuns
	if m.finished && outer.module.runs[c.node] > 0 || repeat && !m.pay(int(n.End-n.Start)) {
		if len(args) == 0 {
			return c.result // right for a bundler's requireFoo(), which remembers its result too
		}
		return nil
	}
	outer.module.runs[c.node]++
	if !repeat {
		defer func(left int) { m.fuel = left }(m.fuel)
	}

	f := outer.inner(c.node)
	f.repeat = repeat
	if n.Kind != syntax.Arrow {
		f.this = this
	}
	if arguments := f.module.table.Scopes[f.scope].Arguments; arguments != bind.Global {
		f.set(arguments, newArray(args...))
	}
	for i, r := 0, n.B; r != 0; i, r = i+1, f.At(r).Next {
		if param := f.At(r); param.Kind == syntax.Rest {
			f.assign(param.A, newArray(argumentsFrom(args, i)...))
		} else {
			f.assign(r, argument(args, i))
		}
	}
	if body := f.At(n.C); body.Kind == syntax.Block {
		f.copyParameters(n.C)
		f.runBlock(body.A)
	} else {
		f.result = f.eval(n.C)
	}
	if len(args) == 0 {
		c.result = f.result
	}
	return f.result
}

// copyParameters starts each var of a body with the value of the parameter that it repeats:
//
//	function (target = {}) { var target; ... }
func (f *frame) copyParameters(body syntax.Ref) {
	table := f.module.table
	for _, d := range table.DeclaredIn(table.ScopeOf(body)) {
		if parameter := table.Variables[d.Variable].Shadows; table.Variables[parameter].Scope == f.scope {
			f.set(d.Variable, f.variable(parameter).value)
		}
	}
}

func argument(args []value, i int) value {
	if i < len(args) {
		return args[i]
	}
	return nil
}

func argumentsFrom(args []value, i int) []value { return args[min(i, len(args)):] }
