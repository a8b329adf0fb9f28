package shake_test

import (
	"testing"

	"github.com/packflat/packflat/internal/shake/patches"
	"github.com/packflat/packflat/internal/shake/shake"
	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

// TestLoad shows the first pass: what the interpreter believes after each part, and why it bails out.
func TestLoad(t *testing.T) {
	golden.Run(t, "testdata/load/*.txtar", func(t *testing.T, c golden.Case) string {
		p := testbundle.Plan(t, c)
		return shake.PrintLoad(p, patches.Find(p.Graph))
	})
}

// TestResult shows the second pass: what is live, why, and how its references are spelled.
func TestResult(t *testing.T) {
	golden.Run(t, "testdata/result/*.txtar", func(t *testing.T, c golden.Case) string {
		p := testbundle.Plan(t, c)
		return shake.Shake(p, shake.Options{Patches: patches.Find(p.Graph), Notes: true}).Print()
	})
}
