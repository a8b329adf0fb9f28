package plan

// point is a moment in the top level of one module.
type point struct {
	module int32
	time   int64
}

// timeOf leaves room below each of the analysis's ticks for modules that are moved before it.
func timeOf(tick int32) int64 { return int64(tick) << 32 }

// timeline is a dominator tree: the parent of each module is the earliest point at which it can start. A link
// is definite if the module always starts exactly there.
//
// If all links down to a point are definite, that point dominates all code that comes later in the tree. That
// is how a require is known to find its module loaded.
type timeline []start

// start is a module's link to its parent.
type start struct {
	point
	definite   bool
	depth      int32
	indefinite int32 // the links above it, its own too, that are not definite
	// jump is an ancestor chosen so that any other is reached in logarithmic time.
	jump int32
}

// attach adds a module below a point of one that is in the tree.
func (t timeline) attach(module int32, at point, definite bool) {
	parent := &t[at.module]
	s := start{point: at, definite: definite, depth: parent.depth + 1, indefinite: parent.indefinite, jump: at.module}
	if !definite {
		s.indefinite++
	}
	// Two jumps of the same length make one of twice that length, as in a skew-binary list.
	if above := &t[parent.jump]; parent.depth-above.depth == above.depth-t[above.jump].depth {
		s.jump = above.jump
	}
	t[module] = s
}

// climb returns the highest ancestor of module, or itself, for which below still holds.
func (t timeline) climb(module int32, below func(*start) bool) int32 {
	for {
		switch s := &t[module]; {
		case s.depth > 0 && below(&t[s.jump]):
			module = s.jump
		case s.depth > 0 && below(&t[s.module]):
			module = s.module
		default:
			return module
		}
	}
}

// ancestorAt returns the point in the ancestor at the given depth that p lies under.
func (t timeline) ancestorAt(p point, depth int32) point {
	if t[p.module].depth <= depth {
		return p
	}
	return t[t.climb(p.module, func(s *start) bool { return s.depth > depth })].point
}

// common moves two points up until they are in the same module.
func (t timeline) common(a, b point) (point, point) {
	depth := min(t[a.module].depth, t[b.module].depth)
	a, b = t.ancestorAt(a, depth), t.ancestorAt(b, depth)
	for a.module != b.module {
		if x, y := &t[a.module], &t[b.module]; x.jump != y.jump {
			a.module, b.module = x.jump, y.jump
		} else {
			a, b = x.point, y.point
		}
	}
	return a, b
}

// meet returns the latest point that dominates both a and b. secondFirst says that b
// is the earlier one, and exact that the result is the earlier one itself.
func (t timeline) meet(a, b point) (at point, secondFirst, exact bool) {
	x, y := t.common(a, b)
	if x.time == y.time {
		return x, false, false
	}
	secondFirst = y.time < x.time
	if secondFirst {
		a = b
	}
	indefinite := t[x.module].indefinite
	if t[a.module].indefinite == indefinite {
		return a, secondFirst, true
	}
	return t[t.climb(a.module, func(s *start) bool { return s.indefinite > indefinite })].point, secondFirst, false
}

// startedBefore reports whether module has always started when p is reached.
func (t timeline) startedBefore(module int32, p point) bool {
	if t.ancestorAt(p, t[module].depth).module == module {
		return true
	}
	_, secondFirst, exact := t.meet(t[module].point, p)
	return t[module].definite && exact && !secondFirst
}
