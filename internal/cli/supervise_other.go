//go:build !linux && !js

package cli

func supervise(commandLine) (code Exit, supervised bool, err error) { return 0, false, nil }
