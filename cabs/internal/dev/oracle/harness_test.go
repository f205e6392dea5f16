package oracle

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"bboom/cabs"
	"bboom/cabs/internal/dev/cgen"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/dev/testenv"
)

var example = program{"example", `int x = -1;
int main(void) {
    OBSERVE(sizeof(long));
    for (int i = 0; i < 2; i++) {
        OBSERVE(x++);
    }
    if (x == 5) {
        OBSERVE(x);
    }
    FINISH();
}
`, cgen.ILP32, nil}

func TestQuestionsHaveTheirVerdictsUnderGCC(t *testing.T) {
	gcc, dir := findGCC(t), t.TempDir()
	for _, p := range []program{example, ourProgram(*first), ourProgram(*first + 1)} {
		expected, err := gcc.observe(t.Context(), dir, p)
		if err != nil {
			t.Fatal(err)
		}
		safe, unsafe := p.questions(expected)
		for _, q := range []question{safe, unsafe} {
			binary, err := gcc.build(t.Context(), dir, program{p.name, q.source, p.model, nil})
			if err != nil {
				t.Fatal(err)
			}
			run := exec.Command(binary)
			run.Dir = dir // for a core file
			out, err := run.CombinedOutput()
			if fails := q.failsAt > 0; fails != (err != nil) || fails != strings.Contains(string(out), fmt.Sprintf(":%d: main", q.failsAt)) {
				t.Errorf("%s should fail at line %d: %v %s", q.name, q.failsAt, err, out)
			}
		}
	}
}

func TestADifferingValueIsNamed(t *testing.T) {
	sapa := judge{testenv.Bboom(t), time.Minute}
	safe, _ := example.questions(results{3: {4}, 5: {0, 7}})
	a := sapa.ask(t.Context(), safe, example.model)
	if a.grade != wrong || !strings.Contains(a.why, "line 6") || !strings.Contains(a.why, "x++") || !strings.Contains(a.why, "x = -1") {
		t.Errorf("grade %d: %s", a.grade, a.why)
	}
}

func TestOnlyTheExpectedVerdictIsRight(t *testing.T) {
	failure := func(line int) cabs.Result {
		return cabs.Result{Verdict: cabs.Unsafe, Trace: []cabs.Step{{Line: 1}, {Line: line}}}
	}
	for _, c := range []struct {
		failsAt lineNumber
		result  cabs.Result
		want    grade
	}{
		{0, cabs.Result{Verdict: cabs.Safe}, right},
		{0, failure(3), wrong},
		{9, cabs.Result{Verdict: cabs.Safe}, wrong},
		{9, failure(9), right},
		{9, failure(3), wrong},
		{9, cabs.Result{Verdict: cabs.Unsafe}, wrong},
		{9, cabs.Result{Verdict: cabs.Unknown}, undecided},
	} {
		if got, why := (question{failsAt: c.failsAt}).gradeResult(&c.result); got != c.want {
			t.Errorf("%+v has grade %d: %s", c, got, why)
		}
	}
}

func TestOnlyErrorsWithAPlaceAreRefusals(t *testing.T) {
	refusal := &text.Error{Message: "unions are not supported"}
	for want, errs := range map[grade][]error{
		undecided: {refusal, text.ErrorList{refusal}},
		broken:    {errors.New("the checker died"), errors.Join(report.ErrInternal, refusal)},
	} {
		for _, err := range errs {
			if got, _ := gradeError(err); got != want {
				t.Errorf("%v has grade %d", err, got)
			}
		}
	}
}

func TestEachGlobalOfCsmithIsObserved(t *testing.T) {
	lengths := map[string]int{"i": 2, "j": 2}
	if got := elements("g[i][j].f", lengths); !slices.Equal(got, []string{"g[0][0].f", "g[0][1].f", "g[1][0].f", "g[1][1].f"}) {
		t.Error(got)
	}
	p, expected, err := csmithProgram(t.Context(), findCsmith(t), findGCC(t), t.TempDir(), *first)
	if err != nil || len(expected) != strings.Count(p.source, "OBSERVE") || strings.Contains(p.source, "crc") {
		t.Errorf("%v: %d results of\n%s", err, len(expected), p.source)
	}
}
