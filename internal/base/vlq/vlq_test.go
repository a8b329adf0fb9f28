package vlq

import (
	"math"
	"testing"
)

func TestKnownValues(t *testing.T) {
	for text, n := range map[string]int32{"A": 0, "C": 1, "D": -1, "e": 15, "gB": 16, "2H": 123, "+/////D": math.MaxInt32, "//////D": -math.MaxInt32} {
		if got := string(Append(nil, n)); got != text {
			t.Errorf("Append(%d) = %q, want %q", n, got, text)
		}
		if got, next, err := Read(";"+text+"A", 1); got != n || next != 1+len(text) || err != nil {
			t.Errorf("Read(%q) = %d, %d, %v", text, got, next, err)
		}
	}
}

func TestMalformed(t *testing.T) {
	for _, text := range []string{"", "g", "=", "g,", "ggggggE", "gggggggggggggggggC"} {
		if n, _, err := Read(text, 0); err == nil {
			t.Errorf("Read(%q) = %d, want an error", text, n)
		}
	}
}
