package model

import "math"

// Time is a moment while the bundle loads. It is derived from an item's position in the plan, so times from
// different forks of the heap can be compared. A factory's items come right after the first item that could
// call the factory, one tick each.
type Time int64

// Never is the time of what does not happen.
const Never Time = math.MaxInt64

// TimeOfItem returns when an item of the bundle's own region runs.
func TimeOfItem(index int) Time { return Time(index+1) << 32 }
