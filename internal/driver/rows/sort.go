package rows

import (
	"maps"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/packflat/packflat/cycles"
	"github.com/packflat/packflat/dedupe"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/textfile"
)

// SortOptions are those of deps-sort, and two orders that it lacks.
type SortOptions struct {
	Index  bool     // add index, indexDeps, indexImports and dedupeIndex
	Dedupe bool     // add dedupe and sameDeps to a row whose source an earlier one has
	Expose []string // "ID" or "ID=PATH": rows whose index is their id, and the path that others know them by
	Topo   bool     // put dependencies first, once indexes and duplicates are known
	Levels bool     // give only the ids, in groups that depend on earlier groups alone
}

// Sort returns the rows in text as deps-sort prints them, with all their fields. An error is a *flat.Error.
func Sort(name string, text []byte, options SortOptions) ([]byte, error) {
	s := &scanner{name: name, text: text}
	var list []*value
	s.eachRow(func() {
		start := s.pos
		row := s.readValue()
		if id := idOf(row); !id.is(kindString) && !id.is(kindNumber) {
			s.fail(start, `there is no "id" that is a string or a number`)
		} else if deps := row.get("deps"); deps.truthy() && !deps.is(kindObject) {
			s.fail(start, `"deps" must be an object, not %s`, deps.kind)
		} else if options.Dedupe && !row.get("source").is(kindString) {
			s.fail(start, `there is no "source" that is a string`)
		}
		list = append(list, row)
	})
	if s.err != nil {
		return nil, s.err
	}

	list = sortByID(list)
	if options.Dedupe {
		markDuplicates(list)
	}
	if options.Index {
		addIndexes(list, options.Expose)
	}
	if options.Levels {
		levels := cycles.Levels(edgesOf(list))
		return marshalList(len(levels), func(out []byte, i int) []byte {
			ids := &value{kind: kindArray}
			for _, row := range pick(list, levels[i]) {
				ids.elements = append(ids.elements, idOf(row))
			}
			return ids.appendJSON(out)
		}), nil
	}
	if options.Topo {
		list = pick(list, slices.Concat(cycles.Components(edgesOf(list))...))
	}
	return marshalList(len(list), func(out []byte, i int) []byte { return list[i].appendJSON(out) }), nil
}

func idOf(row *value) *value {
	if id := row.get("id"); id != nil {
		return id
	}
	return row.get("file")
}

func pick(list []*value, positions []int) []*value {
	picked := make([]*value, len(positions))
	for i, position := range positions {
		picked[i] = list[position]
	}
	return picked
}

// sortByID orders rows by JavaScript's row.id + row.hash, as deps-sort does. Rows seldom have a hash,
// so that is "./a.jsundefined" for a path, and for a number NaN, which is less than nothing.
func sortByID(list []*value) []*value {
	keys := make([][]uint16, len(list)) // nil for NaN
	order := make([]int, len(list))
	hasNaN := false
	for i, row := range list {
		order[i] = i
		if id, hash := idOf(row), row.get("hash"); id.is(kindString) || hash.is(kindString) {
			keys[i] = codeUnits(id.String() + hash.String())
		} else {
			hasNaN = true
		}
	}
	if !hasNaN {
		slices.SortStableFunc(order, func(a, b int) int { return slices.Compare(keys[a], keys[b]) })
		return pick(list, order)
	}

	// With NaN there is no true order, and the result follows from how V8 sorts under 64 items: it takes
	// the run that the array starts with, reversed if it descends, and adds the rest by binary insertion.
	less := func(a, b int) bool { return keys[a] != nil && keys[b] != nil && slices.Compare(keys[a], keys[b]) < 0 }
	run := min(2, len(order))
	descending := run == 2 && less(1, 0)
	for run < len(order) && less(run, run-1) == descending {
		run++
	}
	if descending {
		slices.Reverse(order[:run])
	}
	for next := run; next < len(order); next++ {
		at := sort.Search(next, func(i int) bool { return less(next, order[i]) })
		copy(order[at+1:], order[at:next])
		order[at] = next
	}
	return pick(list, order)
}

// codeUnits returns text as UTF-16, by which JavaScript compares strings. The result is never nil.
func codeUnits(text string) []uint16 {
	units := make([]uint16, 0, len(text))
	for text != "" {
		r, size := textfile.DecodeRune(text)
		if text = text[size:]; utf16.IsSurrogate(r) {
			units = append(units, uint16(r))
		} else {
			units = utf16.AppendRune(units, r)
		}
	}
	return units
}

// markDuplicates points each row at the first one with the same source.
func markDuplicates(list []*value) {
	sources := make([]string, len(list))
	position := make(map[string]int, len(list))
	for i, row := range list {
		sources[i] = row.get("source").text
		position[idOf(row).String()] = i
	}
	first := dedupe.Find(sources)

	// alike reports whether two dependency tables lead to the same sources, looking so many steps further.
	var alike func(a, b *value, further int) bool
	alike = func(a, b *value, further int) bool {
		if !a.truthy() || !b.truthy() {
			return a.truthy() == b.truthy()
		}
		return len(a.keys) == len(b.keys) && !slices.ContainsFunc(a.keys, func(specifier string) bool {
			x, y := a.get(specifier), b.get(specifier)
			i, hasX := position[x.String()]
			j, hasY := position[y.String()]
			if x.equals(y) || !hasX || !hasY {
				return hasX != hasY
			}
			return first[i] != first[j] || further > 0 && !alike(list[i].get("deps"), list[j].get("deps"), further-1)
		})
	}
	for i, row := range list {
		if original := list[first[i]]; original != row {
			row.set("dedupe", idOf(original))
			row.set("sameDeps", boolValue(alike(original.get("deps"), row.get("deps"), 1)))
		}
	}
}

// addIndexes numbers the rows from 1, except for exposed ones, and restates their links by number.
func addIndexes(list []*value, expose []string) {
	exposed := map[string]string{}
	for _, text := range expose {
		exposed[text] = "" // in case the id itself holds an equals sign
		if id, path, ok := strings.Cut(text, "="); ok {
			exposed[id] = path
		}
	}
	indexOf := make(map[string]*value, len(list))
	count := 0
	for _, row := range list {
		id := idOf(row)
		index := id
		if path, ok := exposed[id.String()]; !ok {
			count++
			index = &value{kind: kindNumber, text: strconv.Itoa(count)}
		} else if path != "" {
			indexOf[path] = index
		}
		indexOf[id.String()] = index
		row.set("index", index)
	}
	indexed := func(table *value) *value {
		indexes := &value{kind: kindObject}
		for _, specifier := range table.orderedKeys() {
			indexes.set(specifier, indexOf[table.get(specifier).String()])
		}
		return indexes
	}
	for _, row := range list {
		row.set("indexDeps", indexed(row.get("deps")))
		if imports := row.get("imports"); imports.is(kindObject) {
			row.set("indexImports", indexed(imports))
		}
		if original := row.get("dedupe"); original.truthy() {
			row.set("dedupeIndex", indexOf[original.String()])
		}
	}
}

// edgesOf returns the dependency graph by position, linked as Read would link it.
func edgesOf(list []*value) [][]int {
	text := func(v *value) string {
		if v == nil {
			return ""
		}
		return v.text
	}
	ids := func(table *value) map[string]string {
		ids := map[string]string{}
		for _, specifier := range table.orderedKeys() {
			ids[specifier] = text(table.get(specifier))
		}
		return ids
	}
	rows := make([]flat.Row, len(list))
	position := make(map[string]int, len(list))
	for i, v := range list {
		row := flat.Row{ID: idOf(v).text, File: text(v.get("file")), Deps: ids(v.get("deps")), Imports: ids(v.get("imports"))}
		if v.get("expose").truthy() {
			row.Expose = row.ID
		}
		rows[i], position[row.ID] = row, i
	}
	linkExposed(rows)
	edges := make([][]int, len(rows))
	for i, row := range rows {
		for _, id := range slices.AppendSeq(slices.Collect(maps.Values(row.Deps)), maps.Values(row.Imports)) {
			if target, ok := position[id]; ok && id != "" {
				edges[i] = append(edges[i], target)
			}
		}
		slices.Sort(edges[i])
	}
	return edges
}
