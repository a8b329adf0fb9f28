package emit

import (
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/format"
)

// This file has what a bundle for Node.js adds.

// nodeText returns the declarations for externals.Helpers.HostRequire, HostPaths and InNode.
func nodeText(s exprPrinter, options *format.Options) string {
	used, h, text := &s.needs.Helpers, &s.names.Helpers, ""
	if used.HostRequire {
		text = "const " + h.HostRequire + " = " + h.CreateRequire + "(import.meta.url);\n"
	}
	if used.HostPaths {
		text += "const __filename = " + h.HostRequire + `("node:url").fileURLToPath(import.meta.url), ` +
			"__dirname = " + h.HostRequire + `("node:path").dirname(__filename);` + "\n"
	}
	if !used.InNode {
		return text
	}
	host, isProgram, entry := hostOfScript, scriptIsProgram, ""
	if options.Kind == format.Module {
		host, isProgram = h.HostRequire, moduleIsProgram
	}
	if entries := options.Node.Entries; len(entries) > 0 {
		entry = options.Node.FileOf(entries[0])
	}
	return text + "var " + h.InNode + " = " + inNode + "(" + host + ", " + isProgram + ", " + syntax.Quote(entry) + ");\n"
}

// hostOfScript is Node's require, unless the script has been put on a page after all.
const hostOfScript = `typeof require === "function" && require.resolve && typeof __filename === "string" && require`

const scriptIsProgram = `function (host) { return !!host.main && host.main.filename === __filename; }`

// moduleIsProgram asks the command line where import.meta cannot tell, as in Node.js 20. The path there
// may be a link, or only an argument of node --eval.
const moduleIsProgram = `function (host) {
  if ("main" in import.meta) return import.meta.main;
  var process = host("node:process");
  if (process.execArgv.some(function (flag) { return /^(-e|-pe?|--eval|--print)(=|$)/.test(flag); })) return false;
  try { return host.resolve(process.argv[1]) === __filename; } catch (error) { return false; }
}`

// inNode is the helper that adds what Node.js provides (require.resolve, module.filename and so on) to a
// module's require and module. A request is resolved from the module's __filename first, and then from the
// bundle.
const inNode = `(function (host, isProgram, entry) {
  if (!host) return function (load) { return function () { return load; }; };
  var path = host("path"), started = isProgram(host), main = started ? describe({ exports: {} }, entry, true) : host.main;
  function describe(module, file, isMain) {
    module.filename = path.join(__dirname, file);
    module.path = path.dirname(module.filename);
    module.id = isMain ? "." : module.filename;
    module.parent = isMain ? null : main || { filename: __filename };
    module.children = [];
    module.paths = host.resolve.paths("_") || [];
    module.require = host;
    return module;
  }
  return function (load, file, isEntry, bundled) {
    return function (module) {
      module = describe(module || { exports: {} }, file, isEntry && started);
      if (isEntry && started) main = module;
      function beside(id, options) {
        try { return host("module").createRequire(module.filename).resolve(id, options); } catch (error) {}
      }
      function require(id) { return load(bundled.indexOf(id) < 0 && /^\.\.?\//.test(id) && beside(id) || id); }
      require.resolve = function (id, options) {
        return beside(id, options) || (bundled.indexOf(id) < 0 ? host.resolve(id, options) : id);
      };
      require.resolve.paths = host.resolve.paths;
      require.main = main;
      require.cache = host.cache;
      require.extensions = host.extensions;
      require.module = module;
      return module.require = require;
    };
  };
})`

// requireMaker returns the function that takes the module object of m and gives its require. It is for
// a bundle with externals.Helpers.InNode.
func (s exprPrinter) requireMaker(m int32) string {
	var bundled []string
	for _, entry := range s.code.Modules[m].Table {
		if entry.InBundle() {
			bundled = append(bundled, entry.Name)
		}
	}
	return s.names.Helpers.InNode + "(" + s.requireFunction(m) + ", " + syntax.Quote(s.node.FileOf(m)) + ", " +
		strconv.FormatBool(slices.Contains(s.node.Entries, m)) + ", " + quotedList(bundled) + ")"
}

// requireValue returns what to put in the require variable of module m. module is the variable with its
// module object, or empty.
func (s exprPrinter) requireValue(m int32, module string) string {
	if s.needs.Helpers.InNode && s.code.Modules[m].Dynamic() {
		return s.requireMaker(m) + "(" + module + ")"
	}
	return "(0, " + s.requireFunction(m) + ")" // it must not take the variable's name
}
