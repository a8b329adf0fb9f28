// Package cycles finds the cycles of a directed graph, and an order in which dependencies come first.
//
// A graph is a slice of edge lists: its nodes are 0 to len(edges)-1, and edges[n] lists the nodes
// that n depends on. Repeated edges and edges from a node to itself are allowed. An edge to a node
// that does not exist is a programming error, and panics.
//
// Both functions take time linear in the graph, apart from sorting the members of each cycle, and
// neither recurses, so a chain may be as long as memory allows.
package cycles

import "slices"

// Components returns the strongly connected components: the largest groups of nodes that all reach
// each other. A node that is on no cycle is a component by itself.
//
// A component comes after all that it depends on, and lists its members in ascending order. Where
// that leaves a choice, the order is the one in which a depth-first walk finishes them, taking the
// nodes in ascending order and their edges as they are listed.
func Components(edges [][]int) [][]int {
	// This is Tarjan's algorithm, with the call stack held in path.
	type step struct{ node, number, nextEdge int }
	const unseen = 0
	var (
		finished = len(edges) + 1          // above every number, so that it never lowers another
		low      = make([]int, len(edges)) // the lowest number that a node is known to reach
		members  = make([]int, 0, len(edges))
		result   = make([][]int, 0, len(edges))
		path     []step
		open     []int // the nodes that have been seen but belong to no component yet
		count    int
	)
	enter := func(node int) {
		count++
		low[node] = count
		path = append(path, step{node: node, number: count})
		open = append(open, node)
	}
	for root := range edges {
		if low[root] == unseen {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			node := top.node
			if top.nextEdge < len(edges[node]) {
				// An edge to an unseen node is met twice: to enter that node, and when it has been left.
				if target := edges[node][top.nextEdge]; low[target] == unseen {
					enter(target)
				} else {
					low[node] = min(low[node], low[target])
					top.nextEdge++
				}
				continue
			}
			if low[node] == top.number {
				start := len(members)
				for low[node] != finished {
					last := open[len(open)-1]
					open = open[:len(open)-1]
					low[last] = finished
					members = append(members, last)
				}
				component := slices.Clip(members[start:])
				if len(component) > 1 {
					slices.Sort(component)
				}
				result = append(result, component)
			}
			path = path[:len(path)-1]
		}
	}
	return result
}

// Levels groups the nodes by their depth. The first level holds the nodes that depend on nothing
// outside their own component, and each later one those that become ready once the levels before it
// are done. So the components of one level are independent of each other.
//
// Within a level the members of a component stand together, in the order that Components gives.
func Levels(edges [][]int) [][]int {
	var levels [][]int
	ready := make([]int, len(edges)) // the first level that may depend on a node; 0 until it is placed
	for _, component := range Components(edges) {
		level := 0
		for _, node := range component {
			for _, target := range edges[node] {
				level = max(level, ready[target])
			}
		}
		for _, node := range component {
			ready[node] = level + 1
		}
		if level == len(levels) {
			levels = append(levels, nil)
		}
		levels[level] = append(levels[level], component...)
	}
	return levels
}
