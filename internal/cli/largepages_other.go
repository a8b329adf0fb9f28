//go:build !linux

package cli

func reserveLargePages(int) {}

func spareMemory() int { return 1 << 30 }
