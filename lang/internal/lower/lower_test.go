package lower

import (
	"fmt"
	"strings"
	"testing"

	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

func lowerText(t *testing.T, source string) *template.Template {
	t.Helper()
	file, err := syntax.Parse(source, syntax.Options{})
	if err != nil {
		t.Fatal(err)
	}
	out, _, faults := File(file, nil)
	if faults != nil {
		t.Fatal(faults)
	}
	return out
}

func TestControlFlow(t *testing.T) {
	kinds := map[template.Kind]string{
		template.Skip: "skip", template.Assign: "assign", template.Goto: "goto", template.Assume: "assume", template.Assert: "assert",
		template.Branch: "branch", template.Spawn: "spawn", template.AtomicBegin: "begin", template.AtomicEnd: "end",
	}
	for source, want := range map[string]string{
		"shared a = 0;": "",
		"if (*) { skip; } else { end_thread; } assert 1;":                "branch[1 2] skip[3] skip[-1] assert[-1]",
		"while (*) { assume *; } while (*) { }":                          "branch[1 2] assume[0] branch[2 -1]",
		"L: atomic { atomic { goto L; } }":                               "begin[1] skip[2] goto[4] end[-1] end[0]",
		"start_thread goto a; a: start_thread goto a, b; b: skip;":       "spawn[1]+1 spawn[3]+2 goto[1 3] skip[-1]",
		"void main() begin L: if * then goto L fi; skip end":             "branch[0 1] skip[-1]",
		"void main() begin if * then M: goto M fi end":                   "branch[1 -1] goto[1]",
		"void main() begin f(); f() end void f() begin skip end":         "skip[2] skip[3] skip[1] skip[-1]",
		"void main() begin ASYNC_1: f(T); skip end void f(x) begin end":  "spawn[2]+1 assign[-1] skip[-1]",
		"decl g; void main() begin g := f() end bool f() begin skip end": "skip[1] skip[2] assign[-1]",
	} {
		var steps []string
		for _, s := range lowerText(t, source).Stmts {
			step := fmt.Sprint(kinds[s.Kind], s.Next)
			if s.Kind == template.Spawn {
				step += fmt.Sprint("+", s.Child)
			}
			steps = append(steps, step)
		}
		if got := strings.Join(steps, " "); got != want {
			t.Errorf("%s\n got %s\nwant %s", source, got, want)
		}
	}
}

func TestVariablesAreSharedFirstAndNamedUniquely(t *testing.T) {
	out := lowerText(t, `decl thread_local t; decl g;
		void unused() begin decl u; assert(u); end
		void f(x) begin end
		void main() begin decl g, x; f(x); f(g); end`)
	var names []string
	for _, v := range out.Vars {
		names = append(names, v.Name)
	}
	if got := strings.Join(names, " "); got != "g t main.g x f.x" || out.NumShared != 1 || len(out.Assertions) != 1 {
		t.Errorf("got %s, with %d shared and %d assertions", got, out.NumShared, len(out.Assertions))
	}
}
