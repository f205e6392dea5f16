package testenv

import (
	"os/exec"
	"path/filepath"
	"testing"
)

// Build returns a folder that holds fresh builds of the project's commands of these names.
func Build(t testing.TB, commands ...string) string {
	t.Helper()
	bin := t.TempDir()
	build := exec.Command(Tool(t, "go"), "build", "-o", bin)
	for _, name := range commands {
		build.Args = append(build.Args, "bboom/cmd/"+name)
	}
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return bin
}

// Bboom returns the path of a fresh build of it.
func Bboom(t testing.TB) string {
	t.Helper()
	return Tool(t, filepath.Join(Build(t, "bboom"), "bboom"))
}
