package esm

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/graph"
)

// namespaces makes the objects that expose variables through getters. They are in runtime modules, so they
// exist before any module runs, as real namespaces do.
type namespaces struct {
	*linker
	objects     map[namespaceKey]graph.Link
	helpers     map[string]graph.Link // by text
	completions []completion
}

type namespaceKey struct {
	module int32
	marked bool // it has __esModule too
}

// completion is a facade that adds the names of a module's dynamic stars to its namespace. It replaces that
// module's last import, by when all of them have run.
type completion struct {
	barrel    int32
	synthetic *synthetic
	call      string
}

// of returns the namespace of an ES module or a facade. local is what its importer calls it.
func (ns *namespaces) of(m int32, local string) graph.Link {
	if ns.synthetic.has(m) {
		return ns.facades.namespaceOf(ns.facades.byModule[m], local)
	}
	return ns.object(namespaceKey{module: m}, local)
}

// forRequire returns the namespace that require gives. Node.js marks it, so that code which was
// compiled from import a from 'a' finds the default export.
func (ns *namespaces) forRequire(m int32) graph.Link {
	hasDefault, hasMark := ns.exports.resolve(m, "default").isFound(), ns.exports.resolve(m, "__esModule").isFound()
	return ns.object(namespaceKey{m, hasDefault && !hasMark}, "")
}

func (ns *namespaces) object(key namespaceKey, local string) graph.Link {
	if link, known := ns.objects[key]; known {
		return link
	}
	g := ns.synthetic.add(graph.Runtime, key.module, place{key.module, graph.NoOffset})
	variable, link := g.declare(local)
	ns.objects[key] = link
	ns.imports.use(key.module)
	ns.imports.later(func() { ns.write(g, key, variable, link) }) // its exports may lead back to it
	return link
}

func (ns *namespaces) write(g *synthetic, key namespaceKey, variable string, link graph.Link) {
	names := ns.exports.namesOf(key.module)
	if key.marked {
		at, _ := slices.BinarySearchFunc(names, "__esModule", compareAsJavaScript)
		names = slices.Insert(slices.Clone(names), at, "__esModule")
	}
	g.line("export var %s = {\n  __proto__: null,", variable)
	for _, name := range names {
		if key.marked && name == "__esModule" {
			g.line("  __esModule: true,")
		} else {
			g.line("  get %s() { return %s; },", syntax.KeyText(name), ns.read(g, key.module, name))
		}
	}
	g.line("};")
	stars := ns.exports.table(key.module).dynamicStars()
	if len(stars) == 0 {
		g.line("%s(%s);", g.use(ns.helper(sealNamespace)), variable)
		return
	}
	c := completion{barrel: key.module, synthetic: ns.synthetic.add(graph.Facade, key.module, place{key.module, graph.NoOffset})}
	sources := make([]string, len(stars))
	for i, f := range stars {
		sources[i] = c.synthetic.use(ns.of(f.module, ""))
	}
	c.call = c.synthetic.use(ns.helper(completeNamespace)) + "(" + c.synthetic.use(link) + ", [" + strings.Join(sources, ", ") + "]);"
	ns.completions = append(ns.completions, c)
}

// read returns the expression, in g, for an export of m.
func (ns *namespaces) read(g *synthetic, m int32, name string) string {
	ns.reexporters.note(g.module, m, name)
	found := ns.exports.resolve(m, name)
	if f := ns.commonJS.readOnDemand(found); f != nil {
		exports := g.use(f.exports)
		return exports + " && " + exports + syntax.MemberText(found.name)
	}
	return g.use(ns.imports.value(found, name))
}

// markSideEffectFree marks the namespaces of side-effect-free modules, so that those run only if live code uses
// the object.
func (ns *namespaces) markSideEffectFree() {
	modules := ns.graph.Modules
	for key, link := range ns.objects {
		modules[link.Module].SideEffectFree = modules[key.module].SideEffectFree || len(modules[link.Module].RunsWith) > 0
	}
}

// insertCompletions changes targets, so no name can be resolved afterwards.
func (ns *namespaces) insertCompletions() {
	for _, c := range ns.completions {
		barrel := &ns.graph.Modules[c.barrel]
		last := slices.IndexFunc(barrel.Facts.Sites, isCall)
		if last < 0 {
			last = len(barrel.Facts.Sites)
		}
		last--
		c.synthetic.run(barrel.Targets[last].Module)
		c.synthetic.line("%s", c.call)
		barrel.Targets[last].Module = c.synthetic.module
		if part := &barrel.Facts.Parts[barrel.Facts.Sites[last].Part]; part.Dropped { // by dropUnused, in a copy of the parts
			part.Dropped = false
		}
	}
}

// box returns a link that reads a variable, and throws if it is assigned to. If member is not empty,
// it is a text such as .a, and the link reads that of the variable.
func (ns *namespaces) box(value graph.Link, member string, neededBy int32) graph.Link {
	g := ns.synthetic.add(graph.Runtime, graph.NoModule, place{neededBy, graph.NoOffset})
	variable, link := g.declare("imported")
	g.line("export var %s = { get exports() { return %s%s; } };", variable, g.use(value), member)
	link.Form = graph.Boxed
	return link
}

// helper returns the variable of one of the functions below.
func (ns *namespaces) helper(text string) graph.Link {
	if link, known := ns.helpers[text]; known {
		return link
	}
	g := ns.synthetic.add(graph.Runtime, graph.NoModule, place{ns.imports.modules[0], graph.NoOffset})
	g.isHelper = true
	name, rest, _ := strings.Cut(text, "(")
	variable, link := g.declare(name)
	if before, after, seals := strings.Cut(rest, "sealNamespace"); seals {
		rest = before + g.use(ns.helper(sealNamespace)) + after
	}
	g.line("export function %s(%s", variable, rest)
	ns.helpers[text] = link
	return link
}

const sealNamespace = `sealNamespace(namespace) {
  return Object.freeze(Object.defineProperty(namespace, Symbol.toStringTag, { value: "Module" }));
}`

// As in Node.js, a getter that throws gives undefined, and a value need not be enumerable:
//
//	Object.defineProperty(exports, 'a', { value: 1 })
//
// defined lists the getters that Node.js reads at load. Any other stays a getter.
const namespaceOfExports = `namespaceOf(exports, main, defined) {
  var namespace = Object.create(null), getters = Object.create(null), names = Object.getOwnPropertyNames(Object(exports) === exports ? exports : {}).filter(function (name) {
    var property = Object.getOwnPropertyDescriptor(exports, name);
    if (defined.indexOf(name) >= 0) return true;
    getters[name] = property.get;
    return property.enumerable || "value" in property && typeof exports === "object" && name !== "length";
  });
  names.concat("default", exports && exports.__esModule ? "__esModule" : []).sort().forEach(function (name) {
    function get() {
      try { return exports[name]; } catch (error) {}
    }
    if (name === "default") namespace[name] = main;
    else if (getters[name]) Object.defineProperty(namespace, name, { configurable: true, enumerable: true, get: get });
    else namespace[name] = get();
  });
  return sealNamespace(namespace);
}`

const completeNamespace = `completeNamespace(namespace, sources) {
  var found = Object.create(null);
  Object.keys(namespace).forEach(function (name) {
    found[name] = Object.getOwnPropertyDescriptor(namespace, name);
    delete namespace[name];
  });
  sources.forEach(function (source) {
    Object.keys(source || {}).forEach(function (name) {
      if (name !== "default" && !found[name]) found[name] = { enumerable: true, get: function () { return source[name]; } };
    });
  });
  Object.keys(found).sort().forEach(function (name) { Object.defineProperty(namespace, name, found[name]); });
  sealNamespace(namespace);
}`
