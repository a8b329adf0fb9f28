package deps

import (
	"fmt"
	"maps"
	"slices"
)

// settle makes the decisions that need the whole graph, and drops the modules that they cut off.
func (w *walk) settle() {
	changed := w.mergeSuffixes()
	changed = w.preferMain() || changed
	changed = w.leaveBrokenToHost() || changed
	if !changed {
		return
	}
	steps, _ := w.steps()
	maps.DeleteFunc(w.modules, func(_ string, m *module) bool {
		_, reached := steps[m]
		return !reached
	})
}

// redirect leads each edge to the module that other returns, unless that is nil, and reports whether any moved.
func (w *walk) redirect(other func(edge) *module) (moved bool) {
	for _, m := range w.modules {
		for i, e := range m.edges {
			if to := other(e); to != nil && to != e.to {
				m.edges[i].to, moved = to, true
			}
		}
	}
	return moved
}

// mergeSuffixes has CommonJS run once, whatever the query: Node.js knows it by its path alone.
//
//	import './a.cjs?1'; import './a.cjs?2'
func (w *walk) mergeSuffixes() bool {
	first := map[string]*module{}
	for _, m := range w.modules {
		if m.suffix == "" || m.isES || isJSON(m.path) {
			continue
		}
		if plain := w.modules[m.path]; plain != nil {
			first[m.path] = plain
		} else if other := first[m.path]; other == nil || m.suffix < other.suffix {
			first[m.path] = m
		}
	}
	return len(first) > 0 && w.redirect(func(e edge) *module {
		if e.to == nil {
			return nil
		}
		return first[e.to.path]
	})
}

// preferMain keeps a package from running twice, with two sets of state, where import has found its
// "module" and require its "main". In Node.js both give the latter.
func (w *walk) preferMain() bool {
	return w.redirect(func(e edge) *module {
		if e.main == "" {
			return nil
		}
		return w.modules[e.main]
	})
}

// leaveBrokenToHost cuts each import() in CommonJS that leads to a fault. browserify follows no import(),
// so it builds such a program.
func (w *walk) leaveBrokenToHost() (cut bool) {
	if w.platform != Browserify {
		return false
	}
	broken := w.brokenModules()
	for _, m := range w.modules {
		for i, e := range m.edges {
			if cause := broken[e.to]; cause != nil && m.canLeaveToHost(i) {
				warning := fmt.Sprintf("cannot bundle %q, because of an error in %s", m.requests[i].specifier, w.name(cause.path))
				m.edges[i], cut = edge{warning: warning}, true
			}
		}
	}
	return cut
}

func (m *module) canLeaveToHost(request int) bool {
	return !m.isES && m.requests[request].kind == byImportCall
}

// brokenModules maps each module that cannot be bundled to the nearest one with a fault that it needs.
func (w *walk) brokenModules() map[*module]*module {
	hasFault := func(m *module) bool {
		return m.fault != nil || slices.ContainsFunc(m.edges, func(e edge) bool { return e.err != nil })
	}
	causes := map[*module]*module{}
	for _, m := range w.modules {
		if hasFault(m) {
			causes[m] = m
		}
	}
	if len(causes) == 0 {
		return nil
	}
	var queue []*module
	users := map[*module][]*module{}
	for _, m := range w.sorted() {
		if causes[m] != nil {
			queue = append(queue, m)
		}
		for i, e := range m.edges {
			if e.to != nil && !m.canLeaveToHost(i) {
				users[e.to] = append(users[e.to], m)
			}
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, user := range users[queue[i]] {
			if causes[user] == nil {
				causes[user], queue = causes[queue[i]], append(queue, user)
			}
		}
	}
	return causes
}
