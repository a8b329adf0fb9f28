package analysis

import (
	"github.com/packflat/packflat/internal/js/strict"
	"github.com/packflat/packflat/internal/js/syntax"
)

// call walks a call that is not a site.
func (w *walker) call(r syntax.Ref) {
	n := &w.nodes[r]
	w.references.noteHandledImport(n)
	w.references.noteProbe(n)
	if callee := w.unparen(n.A); callee.Kind == syntax.Ident {
		if callee.Name == syntax.NameEval && n.Flags&syntax.Optional == 0 {
			w.directEval(n)
		}
		if w.nameOf(callee) == w.facts.Params[0] {
			w.references.keptRequire(n)
		}
	}
	iife, isIIFE := w.invocationOf(n)
	if isIIFE && w.at.receiver == 0 {
		w.iifeCall(r, iife)
	} else {
		w.setup = iife.function
		w.callee(r, UseCall)
		if n.Flags&syntax.Optional != 0 {
			w.at.mayNotRun("optional-chain")
		}
		w.references.notePassedThis(n)
		w.list(n.B, UseValue)
	}
	w.parts.noteObservable(n.Start)
}

func (w *walker) directEval(call *syntax.Node) {
	if !w.dialect.module {
		w.assumed.needWrapping(Eval, "direct-eval", call.Start)
		w.toStrict.Report(call.Start, strict.DirectEval)
		return
	}
	w.facts.ES.Evals = append(w.facts.ES.Evals, call.Start)
	w.parts.modeMatters()
	receiver := &w.facts.Functions[w.at.receiver]
	receiver.UsesThis, receiver.KeepsThis, receiver.UsesSuper = true, true, true
}

// iifeCall walks the call of an IIFE that was not inlined, but may still be the one that injects browserify's globals.
func (w *walker) iifeCall(r syntax.Ref, iife invocation) {
	call, function := &w.nodes[r], &w.nodes[iife.function]
	if (call.Flags|w.nodes[call.A].Flags)&syntax.Optional != 0 {
		w.at.mayNotRun("optional-chain")
	}
	if iife.passesThis {
		w.expression(call.B, UseValue)
	}
	paired := function.Flags&syntax.SimpleParams != 0 // each argument so far goes to one parameter
	for param, a := function.B, iife.arguments; a != 0; param, a = w.nodes[param].Next, w.nodes[a].Next {
		paired = paired && w.nodes[a].Kind != syntax.Spread
		if global := w.injectedGlobal(iife, param, a); global != "" && paired && w.at.atTopLevel() {
			w.variables.of(param).injected = global
		}
		forwarded := paired && w.forwarding.forward(iife, param, a)
		if !forwarded {
			w.expression(a, UseValue)
		}
	}
	firstRef := len(w.facts.Refs)
	w.setup = iife.function
	w.function(iife.function)
	w.noteAnnotation(r, firstRef)
}

// callee walks what the call r calls. Reading a standard function such as console.log is not observable:
// a module that is required in its arguments is assumed not to replace it.
func (w *walker) callee(r syntax.Ref, use Use) {
	callee, observable, firstRef := w.nodes[r].A, w.parts.observable, len(w.facts.Refs)
	root := callee
	if w.nodes[root].Kind == syntax.Member {
		root = w.nodes[root].A
	}
	w.expression(callee, use)
	if w.at.atTopLevel() && w.scopes.IsGlobal(root) && IsStandardGlobal(w.nameOf(&w.nodes[root])) {
		w.parts.observable = observable
	}
	w.noteAnnotation(r, firstRef)
}

// noteAnnotation records the references in the callee of /*#__PURE__*/ f(), which start at firstRef.
func (w *walker) noteAnnotation(call syntax.Ref, firstRef int) {
	if w.nodes[call].Flags&syntax.Pure != 0 {
		w.notes[call].index = int32(len(w.facts.Callees))
		w.facts.Callees = append(w.facts.Callees, Range{int32(firstRef), int32(len(w.facts.Refs))})
	}
}
