package counter

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"bboom/counter/internal/crowd"
	"bboom/counter/internal/model"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

var (
	certificates     = flag.Int("certificates", 10, "how many programs of each generator to certify with crowds")
	firstCertificate = flag.Int("first-certificate", 0, "the seed of the first of those")
)

// trial puts the certificates of one program before the solvers, and counts them by what they are.
type trial struct {
	*testing.T
	source  string
	program *template.Template
	tally   map[string]int
}

func (r trial) expect(accepted bool, what string, proof *crowd.Proof, program *template.Template, checks report.Checks) {
	script, covered := crowdsOf(proof).Write(program, checks)
	if covered != checks {
		r.tally[what+", but deadlock is left out"]++
		if !accepted {
			return
		}
	}
	r.tally[what]++
	if accepts(r.T, "z3", script) != accepted || accepted && !accepts(r.T, "cvc5", script) {
		r.Fatalf("a solver is wrong about %s (%s) in\n%s", checks, what, program.Source)
	}
}

// run takes the checks that are known to fail.
func (r trial) run(violated report.Checks, seed int) {
	if all := reachable(r.program); all != nil {
		for _, check := range []report.Checks{safety, deadlock} {
			if violated.Has(check) { // the invariant is preserved, so only the obligations for the violations can object
				r.expect(false, "violated "+check.String(), all, r.program, check)
			}
		}
	}
	checks := r.program.Relevant(safety|deadlock) &^ violated
	if checks == 0 {
		return
	}
	proof := proveSoon(model.NewFor(r.program, checks, model.Sliced), seed%3 != 0)
	if proof == nil {
		return
	}
	r.expect(true, "proved "+checks.String(), proof, r.program, checks)
	if mutant, violation := r.unsafeMutant(checks, seed); mutant != nil {
		r.expect(false, "mutant with "+string(violation), proof, mutant, checks)
	}
	if r.program.Fixed() { // then each state is reachable, and within no other
		dropped := seed % len(proof.States)
		proof.States = slices.Delete(proof.States, dropped, dropped+1)
		r.expect(false, "damaged", proof, r.program, checks)
	}
}

var mutations = [][2]string{
	{"true", "false"}, {"false", "true"}, {"||", "&&"}, {"&&", "||"}, {"==", "!="}, {"++", "--"}, {"+ 1", "+ 2"}, {"> 0", "> 1"},
	{"= !", "= "}, {"(!", "("}, {"= 0", "= 1"}, {"= 1", "= 0"}, {"assume", "await"},
}

// unsafeMutant returns a program with the same places and variables that fails one of the checks, or nil.
func (r trial) unsafeMutant(checks report.Checks, seed int) (*template.Template, report.Violation) {
	for i := range mutations {
		swap := mutations[(seed+i)%len(mutations)]
		changed, err := lang.Parse("mutant.bp", []byte(strings.ReplaceAll(r.source, swap[0], swap[1])))
		if err != nil || !strings.Contains(r.source, swap[0]) {
			continue
		}
		mutant := template.Of(changed)
		if len(mutant.Stmts) != len(r.program.Stmts) || !slices.EqualFunc(mutant.Vars, r.program.Vars, func(a, b template.Variable) bool { return a.Name == b.Name }) {
			continue
		}
		if result, _ := Check(r.Context(), changed, Options{Threads: 2, Checks: checks, Exhaustive: true}); result.Verdict == report.Unsafe {
			return mutant, result.Violation
		}
	}
	return nil, ""
}

// tryGenerated takes a function that returns a program, and the checks that it fails with a few threads.
func tryGenerated(t *testing.T, generate func(seed int) (source string, violated report.Checks), wanted ...string) {
	tally := map[string]int{}
	for seed := *firstCertificate; seed < *firstCertificate+*certificates; seed++ {
		source, violated := generate(seed)
		trial{t, source, template.Of(parse(t, source)), tally}.run(violated, seed)
	}
	t.Log(tally)
	for _, what := range wanted {
		if tally[what] == 0 {
			t.Errorf("no certificate was tried of the sort %q", what)
		}
	}
}

func TestCrowdCertificatesOfTeachingPrograms(t *testing.T) {
	t.Parallel()
	tryGenerated(t, func(seed int) (source string, violated report.Checks) {
		generated := oracle.Generate(oracle.Seed(seed))
		for n := generated.LeastThreads(); n == generated.LeastThreads() || n <= 3 && !generated.Fixed(); n++ {
			answer, err := generated.Check(n)
			for _, check := range []report.Checks{safety, deadlock} {
				if err == nil && len(answer.Reportable(check)) > 0 {
					violated |= check
				}
			}
		}
		return generated.String(), violated
	}, "violated safety", "violated deadlock", "proved safety,deadlock", "damaged")
}

// This generator has more conditions on passive threads, and more threads that start others.
func TestCrowdCertificatesOfBooleanPrograms(t *testing.T) {
	t.Parallel()
	tryGenerated(t, func(seed int) (source string, violated report.Checks) {
		source = progen.Program(progen.Seed(seed))
		if result, _ := Check(t.Context(), parse(t, source), Options{Threads: 3}); result.Verdict == report.Unsafe {
			violated = safety
		}
		return source, violated
	}, "proved safety", "mutant with assertion")
}
