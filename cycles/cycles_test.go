package cycles

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOrder(t *testing.T) {
	for _, c := range []struct {
		edges              [][]int
		components, levels string
	}{
		{nil, "[]", "[]"},
		{[][]int{{}, {}, {}}, "[[0] [1] [2]]", "[[0 1 2]]"},
		{[][]int{{0, 0}}, "[[0]]", "[[0]]"},
		{[][]int{{2, 1}, {}, {}}, "[[2] [1] [0]]", "[[2 1] [0]]"},
		{[][]int{{2}, {0}, {1}}, "[[0 1 2]]", "[[0 1 2]]"},
		{[][]int{{2}, {3}, {0}, {1}}, "[[0 2] [1 3]]", "[[0 2 1 3]]"},
		{[][]int{{1, 2}, {2}, {}}, "[[2] [1] [0]]", "[[2] [1] [0]]"},
	} {
		if got := fmt.Sprint(Components(c.edges)); got != c.components {
			t.Errorf("Components(%v) = %s, want %s", c.edges, got, c.components)
		}
		if got := fmt.Sprint(Levels(c.edges)); got != c.levels {
			t.Errorf("Levels(%v) = %s, want %s", c.edges, got, c.levels)
		}
	}
}

// groupOf checks that groups holds each of n nodes once, and returns each node's group.
func groupOf(t *testing.T, groups [][]int, n int) []int {
	t.Helper()
	result := slices.Repeat([]int{-1}, n)
	for i, group := range groups {
		for _, node := range group {
			result[node] = i
		}
	}
	if slices.Contains(result, -1) || len(slices.Concat(groups...)) != n {
		t.Fatalf("%v is not a partition of %d nodes", groups, n)
	}
	return result
}

func TestAgainstReachability(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		n := 1 + random.IntN(12)
		edges := make([][]int, n)
		var reaches [12][12]bool
		for range random.IntN(2 * n) {
			from, to := random.IntN(n), random.IntN(n)
			edges[from] = append(edges[from], to)
			reaches[from][to] = true
		}
		for via := range n {
			for a := range n {
				for b := range n {
					reaches[a][b] = reaches[a][b] || a == b || reaches[a][via] && reaches[via][b]
				}
			}
		}
		component, level := groupOf(t, Components(edges), n), groupOf(t, Levels(edges), n)
		for a := range n {
			lowest := 0
			for b := range n {
				cycle := reaches[a][b] && reaches[b][a]
				if cycle != (component[a] == component[b]) || reaches[a][b] && component[b] > component[a] {
					t.Fatalf("%v: nodes %d and %d are misplaced in %v", edges, a, b, Components(edges))
				}
				if reaches[a][b] && !cycle {
					lowest = max(lowest, level[b]+1)
				}
			}
			if level[a] != lowest {
				t.Fatalf("%v: node %d is on level %d, want %d", edges, a, level[a], lowest)
			}
		}
	}
}

func chain(n int) [][]int {
	edges := make([][]int, n)
	for i := range n - 1 {
		edges[i] = []int{i + 1}
	}
	return edges
}

func TestLongChainAndRing(t *testing.T) {
	const n = 200_000
	edges := chain(n)
	if got := Levels(edges); len(got) != n || got[0][0] != n-1 {
		t.Errorf("a chain has %d levels, starting with %v", len(got), got[0])
	}
	edges[n-1] = []int{0}
	if got := Components(edges); len(got) != 1 || len(got[0]) != n || !slices.IsSorted(got[0]) {
		t.Errorf("a ring has %d components, want one in ascending order", len(got))
	}
}

func BenchmarkComponents(b *testing.B) {
	edges := chain(100_000)
	for b.Loop() {
		Components(edges)
	}
}
