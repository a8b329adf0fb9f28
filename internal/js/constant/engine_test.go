package constant_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/test/testjs"
)

var (
	unaryOperators = []string{"!", "-", "+", "~", "typeof", "void"}
	// The operators that are never worked out are here too, in case one day they are.
	binaryOperators = strings.Fields("+ - * / % ** << >> >>> & | ^ < <= > >= == != === !==")

	corners = strings.Fields(`(void+0) null true false 0 (-0) (0/0) (1/0) (-1/0) 1 (-1) 0.5 (-1.5) 0.1 3 31 32 33
		2147483647 2147483648 (-2147483649) 4294967295 4294967296 9007199254740992 9007199254740994 18446744073709552000
		1e21 999999999999999900000 1e-6 1e-7 1.5e-10 5e-324 1.7976931348623157e308 0x10 010 1_000
		"" "0" "1" "1e3" "\x20" "a" "ab" "B" "null" "true" "\0" "é" "\uffff" "😀" "\ud83d" "\ude00" "a\ud83d" ` + "`t`")
)

// A claim is an expression, and the value that the package gives it.
type claim struct {
	source string
	value  constant.Value
}

// evaluate works out an expression with the package's operations.
func evaluate(tree *syntax.Tree, r syntax.Ref) (constant.Value, bool) {
	switch n := tree.At(r); n.Kind {
	case syntax.Program, syntax.ExprStmt, syntax.Paren:
		return evaluate(tree, n.A)
	case syntax.Unary:
		operand, known := evaluate(tree, n.A)
		result, ok := constant.Unary(n.Op, operand)
		return result, known && ok
	case syntax.Binary:
		a, knownA := evaluate(tree, n.A)
		b, knownB := evaluate(tree, n.B)
		result, ok := constant.Binary(n.Op, a, b)
		return result, knownA && knownB && ok
	}
	return constant.OfLiteral(tree, r)
}

func claimsOf(t *testing.T, sources []string) (claims []claim) {
	var parser syntax.Parser
	for _, source := range sources {
		tree, err := parser.Parse("("+source+")", syntax.Options{})
		if err != nil {
			t.Fatalf("%s: %v", source, err)
		}
		if value, ok := evaluate(tree, tree.Root); ok {
			claims = append(claims, claim{source, value})
		}
	}
	return claims
}

// describe spells a value exactly. The script below does the same, and joins the halves of a surrogate
// pair as UTF-8 does.
func describe(v constant.Value) string {
	if v.Type == constant.String {
		return fmt.Sprintf("string %x", v.Text)
	}
	if v.Type == constant.Number && !math.IsNaN(v.Number) {
		return fmt.Sprintf("number %016x", math.Float64bits(v.Number))
	}
	return v.TypeOf() + " " + v.Key()
}

const describeInNode = `
const bytes = character => {
  const unit = character.codePointAt(0)
  const lone = unit >= 0xd800 && unit < 0xe000
  return Buffer.from(lone ? [0xed, 0x80 | unit >> 6 & 63, 0x80 | unit & 63] : character).toString('hex')
}
function describe (v) {
  if (typeof v === 'string') return 'string ' + [...v].map(bytes).join('')
  if (typeof v !== 'number' || v !== v) return typeof v + ' ' + v
  const bits = Buffer.alloc(8)
  bits.writeDoubleBE(v)
  return 'number ' + bits.toString('hex')
}
console.log((0, eval)(require('fs').readFileSync(process.argv[2], 'utf8')).map(describe).join('\n'))`

func checkInNode(t *testing.T, claims []claim) {
	var list strings.Builder
	for _, c := range claims {
		list.WriteString(c.source + ",\n")
	}
	file := filepath.Join(t.TempDir(), "claims.js")
	if err := os.WriteFile(file, []byte("["+list.String()+"]"), 0o600); err != nil {
		t.Fatal(err)
	}
	answers, failures := strings.Split(testjs.Node(t, describeInNode, file), "\n"), 0
	for i, c := range claims {
		if got := describe(c.value); got != answers[i] {
			t.Errorf("%s is %s (%s), but in Node.js %s", c.source, c.value, got, answers[i])
			failures++
		}
		if failures == 20 {
			t.FailNow()
		}
	}
}

func TestCorners(t *testing.T) {
	var sources []string
	for _, a := range corners {
		for _, op := range unaryOperators {
			sources = append(sources, op+" "+a)
		}
		for _, b := range corners {
			for _, op := range binaryOperators {
				sources = append(sources, a+" "+op+" "+b)
			}
		}
	}
	claims := claimsOf(t, sources)
	if len(claims) < len(sources)/2 { // to give up is never wrong, so it has to be counted
		t.Errorf("only %d of %d expressions were worked out", len(claims), len(sources))
	}
	operands := claimsOf(t, corners)
	if len(operands) != len(corners) {
		t.Errorf("only %d of %d operands were worked out", len(operands), len(corners))
	}
	for _, a := range operands {
		for _, b := range operands {
			same := constant.OfBool(constant.SameValue(a.value, b.value))
			claims = append(claims, claim{"Object.is(" + a.source + ", " + b.source + ")", same})
		}
	}
	checkInNode(t, claims)
}

func randomExpression(random *rand.Rand, depth int) string {
	pick := func(list []string) string { return list[random.IntN(len(list))] }
	switch choice := random.IntN(8); {
	case depth > 0 && choice == 0:
		return "(" + pick(unaryOperators) + " " + randomExpression(random, depth-1) + ")"
	case depth > 0:
		return "(" + randomExpression(random, depth-1) + " " + pick(binaryOperators) + " " + randomExpression(random, depth-1) + ")"
	case choice < 2:
		return pick(corners)
	case choice < 4:
		return strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
	case choice < 6:
		return fmt.Sprintf("%de%d", random.IntN(1e6), random.IntN(50)-25)
	}
	const largestFinite = 0x7ff << 52
	return strconv.FormatFloat(math.Float64frombits(random.Uint64N(largestFinite)), 'g', -1, 64)
}

func TestRandomExpressions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var sources []string
	for range 10_000 {
		source := randomExpression(random, random.IntN(4))
		sources = append(sources, source, `"" + `+source)
	}
	claims := claimsOf(t, sources)
	if len(claims) < len(sources)/2 {
		t.Errorf("only %d of %d expressions were worked out", len(claims), len(sources))
	}
	checkInNode(t, claims)
}
