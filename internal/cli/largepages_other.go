//go:build !linux

package cli

func reserveLargePages(int) {}
