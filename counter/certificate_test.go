package counter

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"bboom/counter/internal/certificate"
	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/capped"
	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/internal/core/template"
	"bboom/internal/dev/progen"
	"bboom/internal/dev/testenv"
)

// giveUp has the flags that keep a solver from running on for ever.
var giveUp = map[string]string{"z3": "-T:60", "cvc5": "--tlimit=60000"}

// accepts reports whether a solver answers unsat. Anything but sat or unsat fails the test.
func accepts(t *testing.T, solver string, script []byte) bool {
	t.Helper()
	path := filepath.Join(t.TempDir(), "proof.smt2")
	if err := os.WriteFile(path, script, 0o600); err != nil {
		t.Fatal(err)
	}
	output, err := exec.Command(testenv.Tool(t, solver), giveUp[solver], path).CombinedOutput()
	if err != nil || string(output) != "sat\n" && string(output) != "unsat\n" {
		t.Fatalf("%s: %v\n%.2000s", solver, err, output)
	}
	return string(output) == "unsat\n"
}

func certify(t *testing.T, source string) []byte {
	t.Helper()
	script, err := Certificate(t.Context(), parse(t, source), "")
	if err != nil {
		t.Fatal(err)
	}
	return script
}

func example(t testing.TB, name string) string {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("../testdata/boolean", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func TestSolversAcceptTheCertificatesOfTheExamples(t *testing.T) {
	for _, name := range []string{"spinlock.bp", "cas-counter.bp", "msi-cache.bp", "semaphore.bp", "workers.bp", "election.bp"} {
		script := certify(t, example(t, name))
		for _, solver := range []string{"z3", "cvc5"} {
			if !accepts(t, solver, script) {
				t.Errorf("%s rejects the certificate of %s", solver, name)
			}
		}
	}
}

// prove tries one kind of proof, and returns a function that writes its certificate for a program, or nil.
func prove(program *template.Template, seed progen.Seed) (write func(*template.Template) []byte) {
	size := 1 + int(seed/2%3)
	if !succeedsSoon(func(meter func(int)) bool {
		finished := false
		defer func() { finished = true }()
		untilFinished := func(work int) {
			if !finished {
				meter(work)
			}
		}
		if seed%2 == 0 {
			invariant := lemmasOfViews(program, size, untilFinished)
			write = func(t *template.Template) []byte { return certificate.WriteLemmas(t, invariant) }
			return invariant != nil
		}
		m := model.New(program, model.Sliced)
		census := capped.TakeCensus(counts.NewTables(m, untilFinished), capped.Counting{Limit: size, Blocking: !m.Monotone})
		write = func(t *template.Template) []byte {
			m.Template = t
			return certificate.WriteCensus(census)
		}
		return census != nil && len(census.Regions) < 40
	}) {
		return nil
	}
	return write
}

// The obligations are what a user trusts. So put each invariant beside a changed program that fails, and they must object.
func TestCertificatesOfGeneratedPrograms(t *testing.T) {
	accepted, rejected := 0, 0
	for seed := progen.Seed(0); seed < progen.Seed(*programs/10); seed++ {
		source := progen.Program(seed)
		program := template.Of(parse(t, source))
		write := prove(program, seed)
		if write == nil {
			continue
		}
		accepted++
		if !accepts(t, "z3", write(program)) {
			t.Fatalf("seed %d: z3 rejects the certificate of\n%s", seed, source)
		}
		for _, swap := range [][2]string{{"= !", "= "}, {"||", "&&"}, {"(!", "("}, {"= 0;", "= 1;"}, {"atomic_begin", "skip"}} {
			changed := parse(t, strings.ReplaceAll(source, swap[0], swap[1]))
			result, _ := Check(t.Context(), changed, Options{Threads: 3})
			if len(result.Trace) > 0 {
				rejected++
				if accepts(t, "z3", write(template.Of(changed))) {
					t.Fatalf("seed %d: z3 accepts a certificate of an unsafe program, after %q in\n%s", seed, swap, source)
				}
			}
		}
	}
	if accepted < 20 || rejected < 10 {
		t.Errorf("only %d true and %d false certificates were tried", accepted, rejected)
	}
}

func TestNamesInBracesStayTextInCertificates(t *testing.T) {
	for _, name := range []string{"{n==0}", "{a|b}", `{x) (assert false) ("}`, `{;\ #x0 'é}`} {
		with := func(value string) *template.Template {
			return template.Of(parse(t, strings.ReplaceAll("decl N := 0; void main() begin decl {a b}; N := "+value+"; {a b} := N; assert(!{a b}); end", "N", name)))
		}
		right, wrong := with("0"), with("1")
		lemmas, crowds := lemmasOfViews(right, 1, free), crowdsOfNet(right, free)
		for program, want := range map[*template.Template]bool{right: true, wrong: false} {
			counted, _ := crowds.Write(program, safety)
			if bothSolversAccept(t, certificate.WriteLemmas(program, lemmas)) != want || bothSolversAccept(t, counted) != want {
				t.Errorf("with the name %s, a solver does not say %t", name, want)
			}
		}
	}
}

func TestNamesStayTextInCertificates(t *testing.T) {
	program := parse(t, "shared place = 0, größe = 0, grüße = 1; local t = 0;\n1: assert !place && !größe && grüße && !t;")
	template.Of(program).File = fmt.Sprint("a|b\n", "(assert false)")
	script, err := Certificate(t.Context(), program, "")
	if err != nil || strings.Contains(string(script), "\n(assert false)") || !accepts(t, "cvc5", script) {
		t.Errorf("%v\n%s", err, script)
	}
}

func TestASearchForACertificateGivesUp(t *testing.T) {
	usual := certificatePatience
	t.Cleanup(func() { certificatePatience = usual })
	certificatePatience.Work = race.Second / 100
	// It fails only with 60,001 threads, so there is no invariant, and no method soon finds that out.
	_, err := Certificate(t.Context(), parse(t, "shared int(0..60000) x = 0; x++;"), "")
	if err == nil || !strings.Contains(err.Error(), "no invariant was found in a search of at most 20s") {
		t.Errorf("got %v", err)
	}
}
