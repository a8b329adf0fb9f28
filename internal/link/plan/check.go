package plan

import (
	"errors"
	"fmt"
	"slices"
)

// Check returns an error if the plan breaks a rule that later steps rely on. Tests call it.
func (p *Plan) Check() error {
	var faults []error
	ran := make([][]int32, len(p.Modules)) // the parts of each module, as they come
	started := make([]bool, len(p.Modules))
	for r, region := range p.Regions {
		for _, item := range region.Items {
			if fault := p.checkItem(item, int32(r), started); fault != "" {
				faults = append(faults, fmt.Errorf("%s: %s: %s", p.RegionLabel(int32(r)), p.ItemLabel(item), fault))
			}
			switch item.Kind {
			case RunPrologue:
				started[item.Module] = true
			case RunPart:
				ran[item.Module] = append(ran[item.Module], item.Part)
			}
		}
	}
	for m := range int32(len(p.Modules)) {
		module := &p.Modules[m]
		var want []int32
		for i := range module.Facts.Parts {
			if module.Reached && !module.Facts.Parts[i].Dropped {
				want = append(want, int32(i))
			}
		}
		if started[m] != module.Reached || !slices.Equal(ran[m], want) {
			faults = append(faults, fmt.Errorf("%s runs the parts %v, not %v (started: %t)", p.Label(m), ran[m], want, started[m]))
		}
	}
	return errors.Join(faults...)
}

// checkItem returns what is wrong with an item, given the modules that have started before it.
func (p *Plan) checkItem(item Item, region int32, started []bool) (fault string) {
	module, place := &p.Modules[item.Module], &p.Places[item.Module]
	switch {
	case item.Kind == RunFactory && !place.Factory:
		return "it has no factory"
	case item.Kind == RunFactory:
		return ""
	case place.Region != region:
		return "its module belongs to another region"
	case started[item.Module] == (item.Kind == RunPrologue):
		return "a module has to start once, before all else of it"
	case item.Kind != RunPart:
		return ""
	}
	sites := module.Facts.Parts[item.Part].Sites
	for s := sites.From; s < sites.To; s++ {
		target := module.Targets[s]
		if !target.InBundle() || module.Facts.Sites[s].Condition != "" {
			continue
		}
		if p.Places[target.Module].Region == region && !started[target.Module] {
			return "it reads the exports of " + p.Label(target.Module) + ", which has not started"
		}
	}
	return ""
}
