package export_test

import (
	"flag"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/internal/dev/progen"
	"bboom/internal/view/export"
	"bboom/lang"
)

var (
	programs = flag.Int("programs", 3, "how many generated programs of each kind Spin and Rumur check")
	first    = flag.Int("first", 0, "the seed of the first of those")
	files    = flag.String("files", "", "the files that Spin and Rumur check, if not a few of the teaching corpus")
	threads  = flag.Int("threads", 2, "the number of threads for those files")
)

const teachingCorpus = "../../../testdata/corpus/teaching/"

// instance is a question about a program.
type instance struct {
	name    string
	program *lang.Program
	export.Options
}

func (c instance) String() string {
	return fmt.Sprintf("%s with %d threads, checking %s\n%s", c.name, c.Threads, c.Checks.OrAll(), template.Of(c.program).Source)
}

func parse(t *testing.T, source string) *lang.Program {
	t.Helper()
	program, err := lang.Parse("*/ test.bp\n", []byte(source))
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return program
}

// answer is the explicit engine's: "safe", or the violation.
func (c instance) answer(t *testing.T) string {
	t.Helper()
	result, err := explicit.Check(t.Context(), c.program, explicit.Options{Threads: c.Threads, Checks: c.Checks})
	if err != nil {
		t.Fatal(err)
	}
	if result.Verdict == lang.Unsafe {
		return string(result.Violation)
	}
	return string(result.Verdict)
}

func corners(t *testing.T) (all []instance) {
	archive, err := txtar.ParseFile("testdata/corners.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		c, want, checks := instance{program: parse(t, string(file.Data))}, "", ""
		_, _ = fmt.Sscan(file.Name, &c.name, &c.Threads, &want, &checks) // the checks are optional
		c.Checks, err = report.ParseChecks(strings.FieldsFunc(checks, func(r rune) bool { return r == ',' }))
		if got := c.answer(t); err != nil || got != want {
			t.Fatalf("%s: the name is wrong: got %s, %v", file.Name, got, err)
		}
		all = append(all, c)
	}
	labelled, err := template.Of(parse(t, "shared s = 0; 1: if (s) { bad: skip; } s = 1;")).WithErrorLabel("bad")
	if err != nil {
		t.Fatal(err)
	}
	return append(all, instance{"error-label", template.Wrap(labelled), export.Options{Threads: 2}})
}

func read(t *testing.T, patterns ...string) (all []instance) {
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			program, err := lang.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			n := max(lang.Threads(*threads), template.Of(program).LeastThreads())
			all = append(all, instance{filepath.Base(path), program, export.Options{Threads: n}})
		}
	}
	return all
}

// generated returns Boolean programs, and as many in the teaching language with various checks.
func generated(t *testing.T, count int) (all []instance) {
	for seed := *first; seed < *first+count; seed++ {
		boolean := parse(t, progen.Program(progen.Seed(seed)))
		all = append(all, instance{fmt.Sprint("Boolean ", seed), boolean, export.Options{Threads: lang.Threads(1 + (seed+1)%3)}})
		teaching := oracle.Generate(oracle.Seed(seed))
		n := teaching.LeastThreads() + lang.Threads((seed+1)%3)
		if _, err := teaching.Check(n); err == nil {
			const safety, deadlock, progress = report.CheckSafety, report.CheckDeadlock, report.CheckProgress
			checks := []report.Checks{0, deadlock | progress, 0, progress, safety, deadlock, deadlock | progress}
			all = append(all, instance{fmt.Sprint("teaching ", seed), parse(t, teaching.String()), export.Options{Threads: n, Checks: checks[seed%len(checks)]}})
		}
	}
	return all
}

func TestWhatCannotBeTranslatedIsRefused(t *testing.T) {
	exponential := "a && *"
	for range 60 {
		exponential = "((" + exponential + ") ^ b) && c"
	}
	for source, want := range map[string]string{
		"shared a = *, b = *, c = *;\n1: assert " + exponential + ";": ":2:4: the translation",
		"shared a = *;\n1: atomic { while (*) { a = !a; } await a; }": ":2:4: this atomic section cannot be exported as one step, " +
			"because it is too long, or has a loop that may not end; that is needed for deadlock",
		"process p[any] { skip; } process q[any] { skip; } process r[any] { skip; }": "too few",
	} {
		for _, translate := range []func(*template.Template, export.Options) (export.Translation, error){export.Murphi, export.Promela} {
			if _, err := translate(template.Of(parse(t, source)), export.Options{Threads: 2}); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
}
