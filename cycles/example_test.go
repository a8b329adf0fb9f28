package cycles_test

import (
	"fmt"

	"github.com/packflat/packflat/cycles"
)

func ExampleComponents() {
	// 0 needs 1; 1 and 2 need each other; 2 also needs 3.
	fmt.Println(cycles.Components([][]int{{1}, {2}, {1, 3}, {}}))
	// Output: [[3] [1 2] [0]]
}

func ExampleLevels() {
	// 0 needs 1 and 2, which both need 3.
	fmt.Println(cycles.Levels([][]int{{1, 2}, {3}, {3}, {}}))
	// Output: [[3] [1 2] [0]]
}
