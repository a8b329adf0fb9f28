package shake

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/interp"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/test/testjs"
)

var (
	firstSeed = flag.Int("seed", 1, "the first seed of TestBeliefs")
	seeds     = flag.Int("seeds", 300, "how many seeds TestBeliefs tries")
)

// program is one from testdata/beliefs/generate.js.
type program struct {
	Seed    int         `json:"seed"`
	Lines   []string    `json:"lines"`
	Throws  bool        `json:"throws"`  // in its last line
	Beliefs []*snapshot `json:"beliefs"` // after each line
}

// TestBeliefs compares what the model says after each line of a generated program with what V8 has
// then. For a long run: go test ./internal/shake/shake -run Beliefs -seeds 20000.
func TestBeliefs(t *testing.T) {
	const seedsPerBatch = 500
	lines, interpreted := 0, 0
	for done := 0; done < *seeds && !t.Failed(); done += seedsPerBatch {
		var complete []*program
		for _, p := range generatePrograms(t, *firstSeed+done, min(seedsPerBatch, *seeds-done)) {
			kept := p.load(t)
			if !p.Throws {
				complete = append(complete, p)
				lines, interpreted = lines+len(p.Lines)-1, interpreted+len(p.Lines)-1-len(kept)
			} else if !kept[len(p.Lines)-1] {
				t.Errorf("seed %d: the last line throws, but was run to its end:\n%s", p.Seed, strings.Join(p.Lines, "\n"))
			}
		}
		checkBeliefs(t, complete)
	}
	t.Logf("%d of %d lines were interpreted", interpreted, lines)
	if interpreted < lines/2 { // to bail out is never wrong, so it has to be counted
		t.Error("that is less than half")
	}
}

// load fills in the beliefs, and returns the lines on which the interpreter bailed out.
func (p *program) load(t *testing.T) (kept map[int]bool) {
	source := strings.Join(p.Lines, "\n")
	g, problems := graph.Build(&graph.Input{Rows: []graph.Row{{ID: "1", Source: source}}, Run: []int32{0}})
	if len(problems) > 0 {
		t.Fatalf("%v in\n%s", problems, source)
	}
	w := newWorld(plan.New(g, func(*analysis.Module) bool { return false }), nil) // no program changes a built-in
	l, ids := newLoad(w, false), map[*model.Object]string{}
	kept, p.Beliefs = map[int]bool{}, make([]*snapshot, len(p.Lines))
	l.afterPart = func(module int32, part *analysis.Part, bailout *interp.Bailout) {
		line := strings.Count(source[:part.Start], "\n")
		if bailout != nil {
			kept[line] = true
		}
		if line == 0 || p.Throws {
			return
		}
		s := &snapshot{Variables: map[string]valueBelief{}, Objects: map[string]*objectBelief{}, ids: ids}
		for b, bindings := analysis.FirstOwnBinding, g.Modules[module].Facts.Bindings; int(b) < len(bindings); b++ {
			s.Variables[bindings[b].Name] = s.location(w.variableOf(module, b))
		}
		p.Beliefs[line] = s
	}
	l.run()
	return kept
}

func script(t *testing.T, name string) string {
	return filepath.Join(testjs.Root(t), "internal", "shake", "shake", "testdata", "beliefs", name)
}

func generatePrograms(t *testing.T, first, count int) (programs []*program) {
	const generate = `console.log(JSON.stringify(require(process.argv[2]).generate(+process.argv[3], +process.argv[4])))`
	text := testjs.Node(t, generate, script(t, "generate.js"), strconv.Itoa(first), strconv.Itoa(count))
	if err := json.Unmarshal([]byte(text), &programs); err != nil {
		t.Fatal(err)
	}
	return programs
}

func checkBeliefs(t *testing.T, programs []*program) {
	const check = `process.stdout.write(require(process.argv[2]).check(require(process.argv[3])).slice(0, 5).join('\n\n'))`
	text, err := json.Marshal(programs)
	if err != nil {
		t.Fatal(err)
	}
	file := filepath.Join(t.TempDir(), "programs.json")
	if err := os.WriteFile(file, text, 0o600); err != nil {
		t.Fatal(err)
	}
	if faults := testjs.Node(t, check, script(t, "check.js"), file); faults != "" {
		t.Error(faults)
	}
}
