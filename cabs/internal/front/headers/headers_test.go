package headers_test

import (
	_ "embed"
	"io/fs"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"bboom/cabs/internal/front/headers"
)

//go:embed testdata/exercise.c
var exercise string

func forEachTarget(t *testing.T, test func(*testing.T, target)) {
	for _, g := range targets {
		t.Run(g.String(), func(t *testing.T) {
			t.Parallel()
			test(t, g)
		})
	}
}

func TestHeadersAgreeWithTheSystem(t *testing.T) {
	forEachTarget(t, func(t *testing.T, g target) {
		c := newComparison(t, headers.FS, g)
		c.compare(publicHeaders(t)...)
		for _, failure := range c.failures() {
			t.Error(failure)
		}
	})
}

func TestFunctionLikeMacrosBehaveAsTheSystems(t *testing.T) {
	forEachTarget(t, func(t *testing.T, g target) {
		ours, system := compilers(t, headers.FS, g)
		output := func(c compiler) []string {
			// alloca exists only as a builtin, while the builtin isdigit has another value for true.
			compiled := c.build(exercise, "-c", "-fbuiltin", "-fno-builtin-isdigit")
			out, err := exec.Command(system.build("", compiled, "-lm")).Output()
			check(t, err)
			return strings.Split(string(out), "\n")
		}
		got, want := output(ours), output(system)
		if len(got) != len(want) || len(want) < 2 {
			t.Fatalf("got %d lines, want %d", len(got), len(want))
		}
		for i := range want {
			if got[i] != want[i] {
				t.Fatalf("got %s, want %s", got[i], want[i])
			}
		}
	})
}

// Otherwise the order of two includes would decide whether a name is refused, or a header would refuse itself.
func TestNoHeaderUsesAnUnsupportedName(t *testing.T) {
	forEachTarget(t, func(t *testing.T, g target) {
		ours, _ := compilers(t, headers.FS, g)
		all := ours.preprocess(including(publicHeaders(t)...))
		for name, m := range all.macros {
			for _, word := range append(wordsOf(m.body), name) {
				all.words[word] = true
			}
		}
		for name := range all.unsupported {
			if all.words[name] {
				t.Errorf("%s is unsupported, but defined or used", name)
			}
		}
	})
}

func TestHeadersCompileInReverseOrderAndTwice(t *testing.T) {
	forEachTarget(t, func(t *testing.T, g target) {
		ours, _ := compilers(t, headers.FS, g)
		names := publicHeaders(t)
		slices.Reverse(names)
		ours.run(including(names...)+including(names...), "-fsyntax-only")
	})
}

func TestAssertFollowsNDEBUGAtEachInclusion(t *testing.T) {
	ours, _ := compilers(t, headers.FS, lp64)
	const use = "#include <assert.h>\nassert(x);\n"
	out := ours.run(use+"#define NDEBUG\n"+use+"#undef NDEBUG\n"+use, "-E", "-P")
	got := slices.DeleteFunc(strings.Split(out, "\n"), func(line string) bool { return !strings.HasSuffix(line, ";") })
	want := []string{"__sapa_assert(x);", "__sapa_unchecked();", "__sapa_assert(x);"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWhatIsNotSupportedIsAnError(t *testing.T) {
	ours, _ := compilers(t, headers.FS, ilp32)
	sources := []string{"#define _FILE_OFFSET_BITS 64\n#include <stdio.h>\n", "#define _TIME_BITS 64\n#include <time.h>\n"}
	for _, name := range refused {
		sources = append(sources, including(name))
	}
	for _, source := range sources {
		_, err := ours.try(source, "-E")
		if err == nil || !strings.Contains(err.Error(), "not supported") {
			t.Errorf("%q: got %v, want an #error", source, err)
		}
	}
}

// edited returns the headers with a replacement made in one of them.
func edited(t *testing.T, files fs.FS, file, old, replacement string) fs.FS {
	result := fstest.MapFS{}
	check(t, fs.WalkDir(files, ".", func(path string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() {
			return err
		}
		data, err := fs.ReadFile(files, path)
		result[path] = &fstest.MapFile{Data: data}
		return err
	}))
	text := string(result[file].Data)
	if !strings.Contains(text, old) {
		t.Fatalf("%s does not hold %q", file, old)
	}
	result[file].Data = []byte(strings.Replace(text, old, replacement, 1))
	return result
}

func TestPlantedFaultsAreFound(t *testing.T) {
	faults := []struct{ file, old, replacement, want string }{
		{"errno.h", "EBUSY 16", "EBUSY 17", "EBUSY: the value"},
		{"stdio.h", "BUFSIZ 8192", "BUFSIZ 8192U", "BUFSIZ: the type"},
		{"stdio.h", "EOF (-1)", "EOF ((int)-1)", "EOF: being made of numbers"},
		{"errno.h", "#define EINTR 4\n", "", "EINTR: neither defined nor listed"},
		{"errno.h", "#define EIO 5\n", "#define EIO 5\n#define EXTRA 1\n", "EXTRA: not a macro"},
		{"predefined.h", "#define linux 1\n", "", "linux: not predefined"},
		{"predefined.h", "__CHAR_BIT__ 8", "__CHAR_BIT__ 9", "__CHAR_BIT__: the definition"},
		{"stdio.h", " puts(const char *)", " puts(char *)", "puts: the type"},
		{"stdio.h", "extern FILE", "typedef int pid_t; extern FILE", "pid_t: not a name"},
		{"stdio.h", "extern FILE", "extern const FILE", "stdin: the type"},
		{"pthread.h", "__attribute__((__noreturn__))", "", "pthread_exit: noreturn"},
		{"pthread.h", "STALLED,", "STALLED = 1,", "PTHREAD_MUTEX_ROBUST: the value"},
		{"pthread.h", "COND_INITIALIZER {{0}}", "COND_INITIALIZER {{1}}", "PTHREAD_COND_INITIALIZER: the value"},
		{"bits/pthread_types.h", "(40, 24,", "(48, 24,", "pthread_mutex_t: the size"},
		{"bits/pthread_types.h", "(8, 8, long)", "(8, 8, int)", "pthread_rwlockattr_t: the alignment"},
		{"bits/pthread_types.h", "volatile int", "int", "pthread_spinlock_t: the type"},
		{"time.h", "tm_sec, tm_min", "tm_min, tm_sec", "struct tm: the layout"},
		{"stdatomic.h", "_Atomic char", "char", "atomic_char: the type"},
	}
	files := headers.FS
	for _, fault := range faults {
		files = edited(t, files, fault.file, fault.old, fault.replacement)
	}
	c := newComparison(t, files, lp64)
	c.compare("errno.h", "stdio.h", "pthread.h", "stdatomic.h")
	for _, fault := range faults {
		if !slices.ContainsFunc(c.differences, func(d difference) bool { return strings.HasPrefix(d.text, fault.want) }) {
			t.Errorf("missed %q", fault.want)
		}
	}
}

func TestAnotherVersionExcusesNamesButNotValues(t *testing.T) {
	files := edited(t, headers.FS, "features.h", "__GLIBC_MINOR__ 36", "__GLIBC_MINOR__ 1")
	files = edited(t, files, "errno.h", "#define EINTR 4\n", "")
	files = edited(t, files, "errno.h", "EBUSY 16", "EBUSY 17")
	c := newComparison(t, files, lp64)
	c.compare("errno.h", "stddef.h")
	failures := c.failures()
	if len(failures) != 1 || !strings.HasPrefix(failures[0], "EBUSY") {
		t.Errorf("got %q, want only EBUSY", failures)
	}
}
