package plan_test

import (
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

func TestCheckFindsBrokenPlans(t *testing.T) {
	c := golden.Case{Files: []golden.File{{Name: "app.js", Text: "require('./a')"}, {Name: "a.js", Text: "log()"}}}
	// The items are: app.js starts, a.js starts, the part of a.js, the part of app.js.
	for want, order := range map[string][]int{
		"which has not started": {0, 3, 1, 2},
		"has to start once":     {0, 2, 1, 3},
		"runs the parts []":     {0, 1, 3},
	} {
		p := testbundle.Plan(t, c)
		var items []plan.Item
		for _, i := range order {
			items = append(items, p.Regions[plan.BundleRegion].Items[i])
		}
		p.Regions[plan.BundleRegion].Items = items
		if err := p.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("order %v: got %v, want %q", order, err, want)
		}
	}
}
