//go:build !linux

package cli

func reserveLargePages(_, _ int) {}

func spareMemory() int { return 1 << 30 }
