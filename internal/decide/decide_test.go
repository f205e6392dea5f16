package decide_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/decide"
	"bboom/internal/view/explain"
	"bboom/lang"
)

func parse(t testing.TB, source string) *lang.Program {
	t.Helper()
	program, err := lang.Parse("test.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func TestAutoUsesTheExplicitEngineUnlessThatIsToCheckIt(t *testing.T) {
	// Each state has new values, which is dear for every method but that one.
	program := parse(t, `shared int(0..210) a = 1, b = 2;
		process p { while (true) { a = (a * b + 1) % 211; assert a * a % 211 != 2; } }
		process q { while (true) { b = (b + 1) % 211; } }`)
	for _, crossCheck := range []bool{false, true} {
		result, err := decide.Question{Program: program, Engine: decide.Auto, CrossCheck: crossCheck}.Answer(t.Context())
		if err != nil || result.Verdict != report.Safe || strings.HasPrefix(result.Method, "explicit") == crossCheck {
			t.Errorf("cross-check %t: %s by %s (%v)", crossCheck, result.Verdict, result.Method, err)
		}
	}
}

// BenchmarkLongTrace finds and prints a failure. Ten times the size should cost about ten times as much.
func BenchmarkLongTrace(b *testing.B) {
	for _, size := range []int{3_000, 30_000} {
		for name, ending := range map[string]string{"threads": "", "steps": "goto top;"} {
			b.Run(fmt.Sprintf("%s=%d", name, size), func(b *testing.B) {
				program := parse(b, fmt.Sprintf("shared int(0..%d) c = 0;\ntop: c++; assert c != %[1]d; %s", size, ending))
				b.ReportAllocs()
				for b.Loop() {
					result, err := decide.Question{Program: program, Threads: report.Any, Engine: decide.Auto}.Answer(b.Context())
					if err != nil || result.Verdict != report.Unsafe || result.WriteJSON(io.Discard) != nil || explain.Result(io.Discard, program, result, report.Any) != nil {
						b.Fatal(result.Verdict, err)
					}
				}
			})
		}
	}
}
