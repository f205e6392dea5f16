//go:build !linux

package cli

func tightestRlimit() (tightest rlimit, limited bool) { return rlimit{}, false }
