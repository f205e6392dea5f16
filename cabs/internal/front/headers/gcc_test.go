package headers_test

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/front/headers"
	"bboom/internal/dev/testenv"
)

type target struct {
	longBytes int
	gnuSource bool
}

var (
	lp64    = target{longBytes: 8}
	ilp32   = target{longBytes: 4}
	targets = []target{lp64, ilp32, {8, true}, {4, true}}
)

func (g target) String() string {
	name := map[int]string{8: "LP64", 4: "ILP32"}[g.longBytes]
	if g.gnuSource {
		return name + "+GNU"
	}
	return name
}

// A compiler is gcc, set to one target and one set of headers.
type compiler struct {
	t     *testing.T
	path  string
	flags []string
}

// compilers returns gcc over the given headers, and gcc over the system's.
func compilers(t *testing.T, files fs.FS, g target) (ours, system compiler) {
	t.Helper()
	width := fmt.Sprint("-m", 8*g.longBytes)
	system = compiler{t, testenv.GCC(t, width), []string{"-std=gnu17", "-fno-builtin", width}}
	if g.gnuSource {
		system = system.with("-D_GNU_SOURCE")
	}
	dir := t.TempDir()
	check(t, os.CopyFS(dir, files))
	ours = system.with("-nostdinc", "-undef", "-U__STDC__", "-U__STDC_VERSION__", "-U__STDC_HOSTED__", "-U__STDC_UTF_16__",
		"-U__STDC_UTF_32__", fmt.Sprint("-D__SIZEOF_LONG__=", g.longBytes), "-I", dir, "-include", "predefined.h")
	return ours, system
}

func (c compiler) with(flags ...string) compiler {
	c.flags = slices.Concat(c.flags, flags)
	return c
}

var warning = regexp.MustCompile(`warning: .*`)

// try takes a warning for an error, except the one about replacing __STDC__ and its kin, which no flag turns off.
func (c compiler) try(source string, flags ...string) (string, error) {
	cmd := exec.Command(c.path, slices.Concat(c.flags, flags, []string{"-pipe", "-xc", "-"})...)
	var stderr strings.Builder
	cmd.Stdin, cmd.Stderr, cmd.Env = strings.NewReader(source), &stderr, append(os.Environ(), "LC_ALL=C")
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%v: %w\n%s", cmd, err, &stderr)
	}
	for _, line := range warning.FindAllString(stderr.String(), -1) {
		if !strings.Contains(line, "__STDC_") {
			return "", fmt.Errorf("%v:\n%s", cmd, &stderr)
		}
	}
	return string(out), nil
}

func (c compiler) run(source string, flags ...string) string {
	c.t.Helper()
	out, err := c.try(source, flags...)
	check(c.t, err)
	return out
}

// build returns the path of gcc's output.
func (c compiler) build(source string, flags ...string) string {
	c.t.Helper()
	path := filepath.Join(c.t.TempDir(), "out")
	c.with("-o", path).run(source, flags...)
	return path
}

// refused holds the headers that are nothing but an #error.
var refused = []string{"complex.h", "fenv.h", "tgmath.h"}

// publicHeaders lists the headers that a program may include.
func publicHeaders(t *testing.T) []string {
	top, err := fs.Glob(headers.FS, "*.h")
	check(t, err)
	sys, err := fs.Glob(headers.FS, "sys/*.h")
	check(t, err)
	return slices.DeleteFunc(append(top, sys...), func(name string) bool {
		return name == "predefined.h" || slices.Contains(refused, name)
	})
}

func including(names ...string) string {
	var source strings.Builder
	for _, name := range names {
		fmt.Fprintf(&source, "#include <%s>\n", name)
	}
	return source.String()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
