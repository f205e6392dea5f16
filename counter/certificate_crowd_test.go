package counter

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bboom/counter/internal/certificate"
	"bboom/counter/internal/crowd"
	"bboom/counter/internal/model"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/lang"
)

const (
	safety   = report.CheckSafety
	deadlock = report.CheckDeadlock
)

func bothSolversAccept(t *testing.T, script []byte) bool {
	t.Helper()
	return accepts(t, "z3", script) && accepts(t, "cvc5", script)
}

func free(int) {}

func crowdsOf(proof *crowd.Proof) *certificate.Crowds { return certificate.CrowdsOf(proof, free) }

// proveSoon returns nil if there is no small proof.
func proveSoon(m *model.Model, precision crowd.Precision) *crowd.Proof {
	var proof *crowd.Proof
	// The second search has no race behind its meter, so the proof can be used afterwards.
	if succeedsSoon(func(meter func(int)) bool {
		found := crowd.Prove(crowd.NewSpace(m, meter), precision)
		return found != nil && len(found.States) < 200 && len(found.Kinds) < 80
	}) {
		proof = crowd.Prove(crowd.NewSpace(m, free), precision)
	}
	return proof
}

// reachable returns a proof of nothing: its states are closed under steps, whatever goes wrong in them.
func reachable(program *template.Template) *crowd.Proof {
	m := model.NewFor(program, safety|deadlock, model.Sliced)
	lax := *program
	lax.Invariants, m.Template, m.Checks = nil, &lax, 0
	return proveSoon(m, crowd.Fine)
}

func TestSolversAcceptTheCertificatesOfTheTeachingCorpus(t *testing.T) {
	for name, want := range map[string]report.Checks{
		"attempt-1": safety | deadlock, "attempt-3": safety, "attempt-4": safety, "barrier": safety | deadlock,
		"bounded-buffer": safety | deadlock, "corner-assume": safety | deadlock, "corner-either": safety | deadlock,
		"dekker": safety | deadlock, "filter": safety | deadlock, "mesi": safety | deadlock, "philosophers": safety,
		"philosophers-room": safety | deadlock, "readers-writers": safety | deadlock, "semaphore": safety | deadlock,
		"szymanski": safety | deadlock, "two-phase-commit": safety | deadlock, "unfair-lock": safety | deadlock,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			program, err := lang.ParseFile(filepath.Join("../testdata/corpus/teaching", name+".bp"))
			if err != nil {
				t.Fatal(err)
			}
			script, covered, err := CertificateFor(t.Context(), program, "", 0)
			if err != nil || covered != want || !bothSolversAccept(t, script) {
				t.Errorf("the certificate is rejected, or covers %q: %v", covered, err)
			}
		})
	}
}

// Each program passes with the first word in the place of %, and has one violation with the second.
var nearMisses = map[string]struct {
	source, right, wrong string
	check                report.Checks
}{
	"an assertion":    {`shared int(0..2) x = 0; x = *; assert x <= %;`, "2", "1", safety},
	"a value's range": {`shared int(0..2) x = 0; if (count(true) > 5) { x = 1; } atomic { x += %; x = 0; }`, "1", "2", safety},
	"an index":        {`shared bool a[3] = *; local int(0..2) i = *; a[i / %] = a[i * 2 / %];`, "2", "1", safety},
	"a divisor":       {`shared int(-3..3) x = *, y = 1; assume x < %; y = -3 / x; assert y > 0 && y * x + -3 % x == -3;`, "0", "1", safety},
	"an invariant": {`shared int(0..3) k = 3; while (true) { atomic { await k > 0; k--; } in: k++; }
		invariant count(at in) <= %;`, "3", "2", safety},
	"a fault in an invariant": {`shared int(0..2) i = 0; shared bool a[2] = true; i = %; invariant a[i];`, "1", "2", safety},
	"a broadcast in which each chooses": {`local int(0..2) v = 0; process p { [v] = * ? 1 : %; } process q[any] { end: await false; }
		invariant count(v == 1) == 0 || count(v == 2) == 0;`, "1", "2", safety},
	"a child":                            {`shared int(0..1) k = 1; local int(0..1) v = 0; v = %; start_thread goto c; end_thread; c: k += v;`, "0", "1", safety},
	"a division with few of one process": {`process p[any] { assert count(at end) >= %; } process q[any] { end: await false; }`, "1", "2", safety},
	"a deadlock of many threads":         {`shared int(0..4) k = 4; atomic { await k > 0; k--; } k += %;`, "1", "0", deadlock},
	"a count that leaves out the waiter": {`process p[2] { await count(true) <= 1 - % ; }`, "0", "1", deadlock},
	"a choice before an await":           {`shared int(0..3) x = 0; atomic { x = *; x = x / 2; await x == %; }`, "1", "2", deadlock},
	"an assumption that holds a thread": {`shared bool b = false; shared int(0..1) x = %;
		either { await b; } or { atomic { await x == 0; assume b; } }`, "0", "1", deadlock},
	"a way that fails": {`shared bool b = false; shared int(0..1) x = 0;
		either { await b; } or { atomic { skip; x = 0 * x + %; x = 2 * x; } }`, "0", "1", deadlock},
	"a label that lets a thread rest": {`shared bool b = false; skip; %: await b;`, "end", "begin", deadlock},
}

func TestCertificatesOfNearMisses(t *testing.T) {
	for name, c := range nearMisses {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			with := func(word string) *template.Template {
				return template.Of(parse(t, strings.NewReplacer("% x", "% x", "%", word).Replace(c.source)))
			}
			right, wrong := with(c.right), with(c.wrong)
			invariant := crowdsOf(proveSoon(model.NewFor(right, c.check, model.Sliced), crowd.Fine))
			if script, covered := invariant.Write(right, c.check); covered != c.check || !bothSolversAccept(t, script) {
				t.Errorf("the true certificate is rejected, or covers %q", covered)
			}
			if script, _ := invariant.Write(wrong, c.check); accepts(t, "z3", script) {
				t.Error("the right program's invariant passes for the wrong one")
			}
			// This invariant is preserved, so only the obligation for the violation can object.
			if script, _ := crowdsOf(reachable(wrong)).Write(wrong, c.check); accepts(t, "z3", script) {
				t.Error("the wrong program's own invariant passes")
			}
		})
	}
}

func TestCertificatesThatLackAStateAreRejected(t *testing.T) {
	program := template.Of(parse(t, `enum Line { I, S, M } local Line st = I; shared int(0..1) turn = *;
		process clock { while (true) { turn = 1 - turn; } }
		process cache[any] { either { atomic { await turn == 0; st, [st] = M, I; } } or { st, [st] = S, [st] == M ? S : [st]; } end: await false; }
		invariant count(st == M) <= 1;`))
	proof := reachable(program)
	all := proof.States
	for _, dropped := range []int{0, 1, len(all) / 2, len(all) - 1} {
		proof.States = slices.Delete(slices.Clone(all), dropped, dropped+1)
		if script, _ := crowdsOf(proof).Write(program, safety); accepts(t, "z3", script) {
			t.Errorf("z3 does not miss state %d of %d", dropped, len(all))
		}
	}
}

func TestCertificatesSayWhatTheyLeaveOut(t *testing.T) {
	for _, c := range []struct {
		source        string
		asked, covers report.Checks
		header        []string
	}{
		{`process p[2] { l: await true; } progress at l leadsto true;`, 0, safety | deadlock,
			[]string{"for its 2 threads.", "Covered: safety", "Covered: deadlock", "Left out: progress."}},
		{`await true;`, deadlock, deadlock, []string{"for any number of threads.", "Left out: safety.", "Covered: deadlock"}},
		{`await false;`, 0, safety, []string{"Covered: safety", "Left out: deadlock."}},
		{`atomic { while (*) { skip; } await true; }`, 0, safety, []string{"Left out: deadlock."}},
		{`local b = 0; atomic { [b] = 1; await count(![b]) == 0; }`, 0, safety, []string{"Left out: deadlock."}},
		{`atomic { while (*) { skip; } await true; }`, deadlock, 0, nil},
		{`assert true;`, deadlock, 0, nil},
		{`await true; assert false;`, 0, 0, nil},
	} {
		script, covered, err := CertificateFor(t.Context(), parse(t, c.source), "", c.asked)
		header, _, _ := strings.Cut(string(script), "; Run")
		if covered != c.covers || (err != nil) != (covered == 0) || slices.ContainsFunc(c.header, func(s string) bool { return !strings.Contains(header, s) }) {
			t.Errorf("%s: covers %q (%v)\n%s", c.source, covered, err, header)
		}
	}
}
