package strict

// Obstacle is sloppy code for which there is no edit.
type Obstacle struct {
	text  string
	fatal bool
}

// The obstacles whose message is fixed.
var (
	With             = Obstacle{"`with` is not allowed in strict code", true}
	AssignedCall     = Obstacle{"a call cannot be assigned to in strict code", true}
	ForInInitializer = Obstacle{"the variable of a for-in loop cannot have an initial value in strict code", true}
	DirectEval       = Obstacle{"direct eval runs its code as strict code here, and can see the bundle's top-level names", false}
	AssignedOwnName  = Obstacle{"assigning to a function expression's own name throws in strict code", false}
)

// AssignedReservedName is eval = 1 or arguments = 1.
func AssignedReservedName(name string) Obstacle {
	return Obstacle{"`" + name + "` cannot be assigned to in strict code", true}
}

// PoisonedProperty is arguments.callee, f.caller and the like.
func PoisonedProperty(object, key string) Obstacle {
	return Obstacle{"`" + object + "." + key + "` throws in strict code", false}
}

// Report records an obstacle as a problem.
func (c *Converter) Report(offset int32, obstacle Obstacle) {
	if c.On() {
		c.out.Problem(offset, obstacle.text, obstacle.fatal)
	}
}
