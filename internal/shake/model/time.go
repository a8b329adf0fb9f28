package model

import "math"

// Time is a moment in the load of the bundle. It comes from the place of an item in the plan, so it is the
// same on each fork of the heap, and any two can be compared. The items of a factory follow the item that
// could first call it, one tick each.
type Time int64

// Never is the time of what does not happen.
const Never Time = math.MaxInt64

// TimeOfItem returns when an item of the bundle's own region runs.
func TimeOfItem(index int) Time { return Time(index+1) << 32 }
