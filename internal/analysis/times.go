package analysis

import "github.com/packflat/packflat/internal/syntax"

// settleTimes gives the code in function declarations the time of their first mention, since they
// can be called from above, and then works out when each binding is first read and written.
func (w *walker) settleTimes() {
	// A function that is only stored in its own variable cannot run before that variable is mentioned.
	// asleep holds each binding's first such part plus one, and next the part after each.
	asleep, next := make([]int32, len(w.Bindings)), make([]int32, len(w.Parts))
	isDeferred := func(part *Part) bool {
		if part.Kind == PartDeclarator && part.Binding >= FirstOwnBinding {
			kind := w.at(w.nodes[part.Node].B).Kind
			return kind == syntax.Func || kind == syntax.Arrow
		}
		return part.Kind == PartFunction
	}
	for i := range w.Parts {
		if part := &w.Parts[i]; isDeferred(part) && part.Refs.To-part.Refs.From > 1 {
			next[i], asleep[part.Binding] = asleep[part.Binding], int32(i)+1
		}
	}
	var pending []int32
	wake := func(binding, time int32) {
		for pending = append(pending[:0], binding); len(pending) > 0; {
			binding, pending = pending[len(pending)-1], pending[:len(pending)-1]
			first := asleep[binding]
			asleep[binding] = 0
			for p := first; p != 0; p = next[p-1] {
				for i := w.Parts[p-1].Refs.From; i < w.Parts[p-1].Refs.To; i++ {
					if ref := &w.Refs[i]; ref.Flags&Nested != 0 {
						ref.Time = time
						pending = append(pending, ref.Binding)
					}
				}
			}
		}
	}
	for _, export := range w.ES.Exports {
		wake(export.Binding, 0) // a module that imports this one in a cycle can call it at once
	}
	for i := range w.Parts {
		if part := &w.Parts[i]; !isDeferred(part) {
			for _, ref := range w.Refs[part.Refs.From:part.Refs.To] {
				wake(ref.Binding, mentionTime(part, &ref))
			}
		}
	}
	for binding := range asleep {
		wake(int32(binding), w.clock+1)
	}
	w.settleBindings()
}

// mentionTime is the earliest time at which a reference can be evaluated. A loop can run later code
// before earlier code, and a write's own time is that of its end.
func mentionTime(part *Part, ref *Ref) int32 {
	if part.Kind == PartStatement || ref.Use.Writes() {
		return part.Time
	}
	return ref.Time
}

func (w *walker) settleBindings() {
	for i := range w.Refs {
		ref := &w.Refs[i]
		if ref.Binding == 0 {
			w.Sites[ref.Site].Time = ref.Time
			continue
		}
		b := &w.Bindings[ref.Binding]
		switch {
		case ref.Steps > 0 || ref.Use != UseWrite && ref.Use != UseDeclare:
			b.FirstUse = min(b.FirstUse, ref.Time)
		case ref.Use == UseDeclare:
		case w.Parts[w.Units[ref.Unit].Part].Kind == PartFunction && ref.Flags&Declares != 0:
			b.Ready = -1
		case ref.Flags&(Nested|Conditional) == 0:
			b.Ready = min(b.Ready, ref.Time)
		}
		if ref.Steps == 0 && ref.Use.Writes() && ref.Flags&Declares == 0 && b.Kind.Lexical() {
			b.FirstUse = min(b.FirstUse, ref.Time) // a write in the dead zone throws too
		}
		if ref.Binding == BindRequire {
			w.RequireTime = min(w.RequireTime, ref.Time)
		}
	}
	exports := &w.Bindings[BindModuleExports]
	w.InitialExportsSeen = exports.Ready == never || exports.FirstUse <= exports.Ready
}

// blockUnstableReads blocks the require sites that follow a read of a binding whose value the
// required module could change, through one of this module's functions, or that could throw.
func (w *walker) blockUnstableReads() {
	for p := range w.Parts {
		part := &w.Parts[p]
		if part.Sites.From == part.Sites.To {
			continue
		}
		unstable := int32(-1)
		for i := part.Refs.From; i < part.Refs.To; i++ {
			switch ref := &w.Refs[i]; {
			case ref.Flags&Nested != 0:
			case ref.Binding == 0:
				if site := &w.Sites[ref.Site]; site.Blocked < 0 {
					site.Blocked = unstable
				}
			case unstable < 0 && (ref.Steps > 0 || ref.Use != UseWrite && ref.Use != UseDeclare):
				b := &w.Bindings[ref.Binding]
				if b.NestedWrite || b.Kind.Lexical() && b.Ready > ref.Time || ref.Binding == BindModuleExports && w.ModuleEscapes {
					unstable = ref.Start
				}
			}
		}
		w.addHolders(w.Sites[part.Sites.From:part.Sites.To])
	}
}

// addHolders gives a spare binding to each site that another movable one follows.
func (w *walker) addHolders(sites []Site) {
	followed := false
	for i := len(sites) - 1; i >= 0; i-- {
		if site := &sites[i]; site.Lazy == "" && site.Blocked < 0 {
			if followed {
				site.Holder = w.addBinding("", KindVar)
			}
			followed = true
		}
	}
}
