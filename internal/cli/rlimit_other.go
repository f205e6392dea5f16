//go:build !linux

package cli

func tightestRlimit() (tightest rlimit, limited bool) { return rlimit{}, false }

func supervise(commandLine) (code Exit, supervised bool, err error) { return 0, false, nil }
