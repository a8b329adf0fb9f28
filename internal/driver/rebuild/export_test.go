package rebuild

import "github.com/packflat/packflat/internal/facts/analysis"

// Results returns the last results of shaking and of layout, which stay the same pointers while they are reused.
func Results(cache *analysis.Cache) (shaken, layout any) {
	last := analysis.Kept[written](cache)
	if last == nil {
		return nil, nil
	}
	return last.Shaken, last.Layout
}
