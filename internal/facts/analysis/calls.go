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
	wrapper, isWrapper := w.invocationOf(n)
	if isWrapper && w.at.receiver == 0 {
		w.wrapperCall(r, wrapper)
	} else {
		w.setup = wrapper.function
		w.callee(r, UseCall)
		if n.Flags&syntax.Optional != 0 {
			w.at.mayNotRun("optional-chain")
		}
		w.references.notePassedThis(n)
		w.list(n.B, UseValue)
	}
	w.parts.block(n.Start)
}

func (w *walker) directEval(call *syntax.Node) {
	if !w.dialect.module {
		w.assumed.enclose(Eval, "direct-eval", call.Start)
		w.lower.Report(call.Start, strict.DirectEval)
		return
	}
	w.facts.ES.Evals = append(w.facts.ES.Evals, call.Start)
	w.parts.modeMatters()
	receiver := &w.facts.Functions[w.at.receiver]
	receiver.UsesThis, receiver.KeepsThis, receiver.UsesSuper = true, true, true
}

// wrapperCall walks the call of a wrapper that was not unwrapped, but may still be browserify's.
func (w *walker) wrapperCall(r syntax.Ref, wrapper invocation) {
	call, function := &w.nodes[r], &w.nodes[wrapper.function]
	if (call.Flags|w.nodes[call.A].Flags)&syntax.Optional != 0 {
		w.at.mayNotRun("optional-chain")
	}
	if wrapper.passesThis {
		w.expression(call.B, UseValue)
	}
	paired := function.Flags&syntax.SimpleParams != 0 // each argument so far goes to one parameter
	for param, a := function.B, wrapper.arguments; a != 0; param, a = w.nodes[param].Next, w.nodes[a].Next {
		paired = paired && w.nodes[a].Kind != syntax.Spread
		if global := w.injectedGlobal(wrapper, param, a); global != "" && paired && w.at.atTopLevel() {
			w.variables.of(param).injected = global
		}
		forwarded := paired && w.forwarding.forward(wrapper, param, a)
		if !forwarded {
			w.expression(a, UseValue)
		}
	}
	firstRef := len(w.facts.Refs)
	w.setup = wrapper.function
	w.function(wrapper.function)
	w.noteAnnotation(r, firstRef)
}

// callee walks what the call r calls. Reading a standard function such as console.log is inert: a
// module that is required in its arguments is taken not to replace it.
func (w *walker) callee(r syntax.Ref, use Use) {
	callee, blocked, firstRef := w.nodes[r].A, w.parts.blocked, len(w.facts.Refs)
	root := callee
	if w.nodes[root].Kind == syntax.Member {
		root = w.nodes[root].A
	}
	w.expression(callee, use)
	if w.at.atTopLevel() && w.scopes.IsGlobal(root) && IsStandardGlobal(w.nameOf(&w.nodes[root])) {
		w.parts.blocked = blocked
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
