package dedupe_test

import (
	"fmt"

	"github.com/packflat/packflat/dedupe"
)

func ExampleFind() {
	fmt.Println(dedupe.Find([]string{"a()", "b()", "a()", "c()", "b()"}))
	// Output: [0 1 0 3 1]
}
