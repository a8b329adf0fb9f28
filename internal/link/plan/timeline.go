package plan

// point is a moment in the top level of one module.
type point struct {
	module int32
	time   int64
}

// timeOf leaves room below each of the analysis's ticks for modules that are moved before it.
func timeOf(tick int32) int64 { return int64(tick) << 32 }

// timeline is the tree in which each module hangs from the earliest point at which it can start.
// A link is sure if the module always starts exactly there.
//
// If all links down to a point are sure, then any code that comes later in the tree runs only after
// that point was passed. That is how a require is known to find its module loaded.
type timeline []start

// start is where a module hangs.
type start struct {
	point
	sure   bool
	depth  int32
	unsure int32 // the links above it, its own too, that are not sure
	// jump is an ancestor chosen so that any other is reached in logarithmic time.
	jump int32
}

// hang adds a module below a point of one that is in the tree.
func (t timeline) hang(module int32, at point, sure bool) {
	parent := &t[at.module]
	s := start{point: at, sure: sure, depth: parent.depth + 1, unsure: parent.unsure, jump: at.module}
	if !sure {
		s.unsure++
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

// raise returns the point in the ancestor at the given depth that p lies under.
func (t timeline) raise(p point, depth int32) point {
	if t[p.module].depth <= depth {
		return p
	}
	return t[t.climb(p.module, func(s *start) bool { return s.depth > depth })].point
}

// common raises two points until they are in the same module.
func (t timeline) common(a, b point) (point, point) {
	depth := min(t[a.module].depth, t[b.module].depth)
	a, b = t.raise(a, depth), t.raise(b, depth)
	for a.module != b.module {
		if x, y := &t[a.module], &t[b.module]; x.jump != y.jump {
			a.module, b.module = x.jump, y.jump
		} else {
			a, b = x.point, y.point
		}
	}
	return a, b
}

// meet returns the latest point that is surely passed before either a or b. secondFirst says that b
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
	unsure := t[x.module].unsure
	if t[a.module].unsure == unsure {
		return a, secondFirst, true
	}
	return t[t.climb(a.module, func(s *start) bool { return s.unsure > unsure })].point, secondFirst, false
}

// startedBefore reports whether module has surely started when p is reached.
func (t timeline) startedBefore(module int32, p point) bool {
	if t.raise(p, t[module].depth).module == module {
		return true
	}
	_, secondFirst, exact := t.meet(t[module].point, p)
	return t[module].sure && exact && !secondFirst
}
