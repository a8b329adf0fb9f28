//go:build !linux

package cli

func reserveLargePages(_, _ int) {}
