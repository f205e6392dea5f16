package export_test

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/peer"
	"bboom/internal/dev/progen"
	"bboom/internal/dev/testenv"
	"bboom/internal/view/export"
	"bboom/lang"
)

var (
	programs = flag.Int("programs", 6, "how many generated programs Spin and Rumur check")
	files    = flag.String("files", "../../../testdata/boolean/*.bp", "the files that Spin and Rumur check")
	threads  = flag.Int("threads", 2, "the number of threads for those files")
)

type instance struct {
	name    string
	program *lang.Program
	threads lang.Threads
}

func parse(t *testing.T, source string) *lang.Program {
	t.Helper()
	program, err := lang.Parse("*/ test.bp\n", []byte(source))
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return program
}

func (c instance) verdict(t *testing.T) lang.Verdict {
	t.Helper()
	result, err := explicit.Check(t.Context(), c.program, explicit.Options{Threads: c.threads})
	if err != nil {
		t.Fatal(err)
	}
	return result.Verdict
}

func corners(t *testing.T) (all []instance) {
	archive, err := txtar.ParseFile("testdata/corners.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		c := instance{program: parse(t, string(file.Data))}
		var want lang.Verdict
		if _, err := fmt.Sscan(file.Name, &c.name, &c.threads, &want); err != nil || c.verdict(t) != want {
			t.Fatalf("%s: the name is wrong (%v)", file.Name, err)
		}
		all = append(all, c)
	}
	labelled, err := template.Of(parse(t, "shared s = 0; 1: if (s) { bad: skip; } s = 1;")).WithErrorLabel("bad")
	if err != nil {
		t.Fatal(err)
	}
	return append(all, instance{"error-label", template.Wrap(labelled), 2})
}

func examples(t *testing.T) (all []instance) {
	paths, _ := filepath.Glob(*files)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", *files)
	}
	for _, path := range paths {
		program, err := lang.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, instance{filepath.Base(path), program, lang.Threads(*threads)})
	}
	return all
}

func generated(t *testing.T, count int) (all []instance) {
	for seed := range progen.Seed(count) {
		all = append(all, instance{fmt.Sprint("seed ", seed), parse(t, progen.Program(seed)), lang.Threads(1 + (seed+1)%3)})
	}
	return all
}

func agreeWithPeers(t *testing.T, all []instance) {
	testenv.Tool(t, "cc")
	for _, c := range all {
		for _, tool := range []peer.Tool{peer.Spin, peer.Rumur} {
			t.Run(c.name+"/"+string(tool), func(t *testing.T) {
				testenv.Tool(t, string(tool))
				t.Parallel()
				outcome, err := tool.Check(t.Context(), template.Of(c.program), c.threads, peer.Options{})
				if want := c.verdict(t); err != nil || outcome.Verdict != want {
					t.Errorf("with %d threads: got %q, %v; want %s\n%s", c.threads, outcome.Verdict, err, want, template.Of(c.program).Source)
				}
			})
		}
	}
}

func TestPeersAgreeOnCorners(t *testing.T)           { agreeWithPeers(t, corners(t)) }
func TestPeersAgreeOnFiles(t *testing.T)             { agreeWithPeers(t, examples(t)) }
func TestPeersAgreeOnGeneratedPrograms(t *testing.T) { agreeWithPeers(t, generated(t, *programs)) }

func TestMurphiAddsNoStates(t *testing.T) {
	testenv.Tool(t, "rumur")
	testenv.Tool(t, "cc")
	program := parse(t, "shared s = 0; local a = 0, b = 1; 1: s, a, b, [a] = *, b, a, [b] ^ s; goto 1, 3; 3: skip;")
	want, err := explicit.Check(t.Context(), program, explicit.Options{Threads: 3})
	got, peerErr := peer.Rumur.Check(t.Context(), template.Of(program), 3, peer.Options{})
	if err != nil || peerErr != nil || got.States != want.States {
		t.Errorf("Rumur has %d states (%v), and the explicit engine %d (%v)", got.States, peerErr, want.States, err)
	}
}

func TestBroadcastKeepsVerdicts(t *testing.T) {
	for _, c := range slices.Concat(corners(t), examples(t), generated(t, 400)) {
		source := string(export.Broadcast(template.Of(c.program)))
		if got, want := (instance{c.name, parse(t, source), c.threads}).verdict(t), c.verdict(t); got != want {
			t.Errorf("%s with %d threads: got %s, want %s\n%s\n%s", c.name, c.threads, got, want, template.Of(c.program).Source, source)
		}
	}
}

func TestBroadcastKeepsErrorLabels(t *testing.T) {
	source := export.Broadcast(template.Of(parse(t, `void f(b) begin if b then second: skip; fi; if 0 then never: skip; fi; end
		void g() begin uncalled: skip; end void main() begin f(0); once: f(1); end`)))
	for label, want := range map[string]lang.Verdict{"once": lang.Unsafe, "second": lang.Unsafe, "never": lang.Safe, "uncalled": lang.Safe} {
		result, err := explicit.Check(t.Context(), parse(t, string(source)), explicit.Options{Threads: 1, ErrorLabel: label})
		if err != nil || result.Verdict != want {
			t.Errorf("%s: got %s, %v\n%s", label, result.Verdict, err, source)
		}
	}
}

func TestAnExponentialFormulaIsRefused(t *testing.T) {
	e := "a && *"
	for range 60 {
		e = "((" + e + ") ^ b) && c"
	}
	program := template.Of(parse(t, "shared a = *, b = *, c = *;\n1: assert "+e+";"))
	for _, translate := range []func(*template.Template, report.Threads) (export.Translation, error){export.Murphi, export.Promela} {
		if _, err := translate(program, 2); err == nil || !strings.Contains(err.Error(), ":2:4: the translation") {
			t.Errorf("got %v", err)
		}
	}
}
