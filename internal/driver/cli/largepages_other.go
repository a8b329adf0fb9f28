//go:build !linux

package cli

func reserveLargePages(int) {}

func spareMemory() int64 { return 1 << 30 }

func memoryRoom() int64 { return noCap }
