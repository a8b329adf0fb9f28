package emit

import (
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/layout"
)

// scheduler makes the factories of asynchronous modules, and runs them in the specification's order.
//
// A factory's start() evaluates its imports, and runs its body if none of them is pending. Otherwise the last
// of them to finish runs it. turn is ECMA-262's [[AsyncEvaluationOrder]], and 0 once the module has finished;
// modules that become ready together run in that order. Importers outside a cycle wait for its [[CycleRoot]],
// the member whose start() returned last. Calling the factory itself gives a promise for its end.
const scheduler = ` = (() => {
  const roots = [];
  let turns = 0;
  const failureOf = module => module.failure || roots[module.cycle] && roots[module.cycle].failure;
  const fail = (module, error) => {
    for (const failed = [module]; module = failed.pop();) {
      if (module.failure) continue;
      module.failure = { error };
      module.reject(error);
      for (let i = module.importers.length; i--;) failed.push(module.importers[i]);
    }
  };
  const end = module => {
    module.turn = 0;
    module.resolve();
  };
  const run = module => module.body.call().then(() => {
    if (module.failure) return;
    end(module);
    const freed = [module];
    for (const done of freed) {
      if (done !== module && done.awaits) continue;
      for (const importer of done.importers) if (!failureOf(importer) && !--importer.pending) freed.push(importer);
    }
    for (const next of freed.slice(1).sort((a, b) => a.turn - b.turn)) {
      if (next.failure) continue;
      try { next.awaits ? run(next) : (next.body.call(), end(next)); } catch (error) { fail(next, error); }
    }
  }, error => fail(module, error));
  return (cycle, awaits, imports, body) => {
    const module = Object.assign(() => roots[module.start().cycle].ended, { cycle, awaits, body, pending: 0 });
    module.ended = new Promise((resolve, reject) => Object.assign(module, { resolve, reject }));
    module.ended.catch(() => {});
    module.start = () => {
      if (!module.importers) try {
        module.importers = [];
        for (let imported of imports()) {
          if (!imported.importers) continue;
          if (imported.cycle !== cycle) imported = roots[imported.cycle];
          if (imported.failure) throw imported.failure.error;
          if (!imported.turn) continue;
          module.pending++;
          imported.importers.push(module);
        }
        if (module.pending || awaits) module.turn = ++turns;
        if (!module.pending) awaits ? run(module) : (body(), end(module));
      } catch (error) {
        fail(module, error);
      } finally {
        roots[cycle] = module;
      }
      if (failureOf(module)) throw failureOf(module).error;
      return module;
    };
    return module;
  };
})();
`

// writeAsyncFactory writes a module that awaits, or that has to wait for one.
func (r *regionPrinter) writeAsyncFactory(m int32, region *layout.Region) {
	w := r.out.writerFor(m)
	async, awaits := w.module.Async, w.module.Facts.AwaitsAtTopLevel()
	var imports []string
	var body []layout.Statement
	for _, s := range region.Statements {
		if s.Kind != plan.RunPart || r.code.Part(s.Item).Kind != analysis.PartImport {
			body = append(body, s)
			continue
		}
		switch target := w.module.Targets[r.code.Part(s.Item).Sites.From].Module; {
		case async.Start == graph.OnDemand:
			imports = append(imports, r.run(target))
		case r.code.Modules[target].Async != nil: // Graph.Run starts them all
			imports = append(imports, r.name(r.code.Factory(target)))
		}
	}
	function, end := "function () {\n", "});\n"
	if awaits {
		function = "async " + function
	}
	w.write("var ", r.name(r.code.Factory(m)), " = ")
	if async.Start == graph.Alone {
		end = "};\n"
	} else {
		w.write(r.names.Helpers.Scheduler, "(", strconv.Itoa(int(async.Cycle)), ", ", strconv.FormatBool(awaits), ", () => [", strings.Join(imports, ", "), "], ")
	}
	w.write(function, directive(region))
	r.out.write(r.topVars(region))
	r.writeInFactory(body)
	w.write(end)
}

// run returns the expression that starts a module with a factory. It does not wait for a top-level await.
func (s exprPrinter) run(m int32) string {
	if async := s.code.Modules[m].Async; async != nil && async.Start != graph.Alone {
		return s.name(s.code.Factory(m)) + ".start()"
	}
	return s.name(s.code.Factory(m)) + "()"
}
