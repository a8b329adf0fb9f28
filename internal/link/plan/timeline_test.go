package plan

import (
	"flag"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// path returns the points from the root down to p, and whether the link after each is definite.
func (t timeline) path(p point) (points []point, definite []bool) {
	for points = []point{p}; t[p.module].depth > 0; p = t[p.module].point {
		points, definite = append(points, t[p.module].point), append(definite, t[p.module].definite)
	}
	slices.Reverse(points)
	slices.Reverse(definite)
	return points, definite
}

// The jumps must give what walking one link at a time gives.
func TestMeetAgreesWithAPlainWalk(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		tree := make(timeline, rapid.IntRange(1, 200).Draw(t, "modules"))
		for m := 1; m < len(tree); m++ {
			parent := rapid.IntRange(max(0, m-3), m-1).Draw(t, "parent")
			tree.attach(int32(m), point{int32(parent), int64(2 * m)}, rapid.IntRange(0, 9).Draw(t, "kind") > 0)
		}
		var ends [2]point
		for i := range ends {
			ends[i] = point{int32(rapid.IntRange(0, len(tree)-1).Draw(t, "module")), int64(4*rapid.IntRange(0, len(tree)).Draw(t, "time") + 2*i + 1)}
		}
		first, definite := tree.path(ends[0])
		second, secondDefinite := tree.path(ends[1])
		fork := 0
		for first[fork] == second[fork] {
			fork++
		}
		wantSecond := second[fork].time < first[fork].time
		if wantSecond {
			first, definite = second, secondDefinite
		}
		for fork < len(definite) && definite[fork] {
			fork++
		}
		at, gotSecond, exact := tree.meet(ends[0], ends[1])
		if at != first[fork] || gotSecond != wantSecond || exact != (fork == len(definite)) {
			t.Fatalf("got %v %v %v, want %v %v", at, gotSecond, exact, first[fork], wantSecond)
		}
	})
}
