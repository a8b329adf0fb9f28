package shake

import "github.com/packflat/packflat/internal/constant"

// answer is what is known of an expression, each time that it is evaluated. That it is falsy does not
// say whether it is false, 0 or ”, so its value is only given by primitive.
type answer struct {
	certainty certainty
	truthy    bool
	value     constant.Value
}

type certainty uint8

const (
	unknown   certainty = iota
	onlyTruth           // it may have effects
	anObject            // it is some object, and has no effects
	exact               // it is one primitive, and has no effects
)

// exactly takes the result of an operation of package constant.
func exactly(value constant.Value, ok bool) answer {
	if !ok {
		return answer{}
	}
	return answer{exact, value.Truthy(), value}
}

func (a answer) primitive() (value constant.Value, ok bool) { return a.value, a.certainty == exact }

func (a answer) hasNoEffects() bool { return a.certainty >= anObject }

func (a answer) isNullish() bool { return a.certainty == exact && a.value.Nullish() }
