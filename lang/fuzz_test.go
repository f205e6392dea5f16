package lang_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"bboom/internal/core/template"
	"bboom/lang"
)

const broadcastSample = `// every construct, déjà vu
0: shared bool s = 0, t = *; u = true;
local a = 1; /* more */ b = ⋆;
1: a, [a], s = !a, choose([a] ∧ a, [b] ⊕ b), s ? * : 0 constrain '[a] | 's -> t;
top: 2: goto 1, 3;
3: if (a == b) { skip; } else if (s) {
  atomic { t = ¬t; goto top; }
} else { assume s || t && u; }
while (*) { start_thread goto 1; atomic_begin; assert a ↔ b; atomic_end; }
end_thread;
`

const cproverSample = `decl g, h := 1; // déjà vu
decl thread_local t;
dfs bool<2> f(x, y) begin
  decl l := F;
  enforce !(x & l);
  if x then return y, schoose[g, !h]; elsif y then l := T else dead l fi
  /* falls
     off */
end
void main() begin
  decl a, b;
  a, _ := f(a => b, *);
  PC1: l1: a, b$ := *, b$ ^ a constrain 'a != 'b$ | ~t;
  if a$ then goto l1; fi;
  while * do ASYNC_1: f(0, 1); start_thread goto l1 od;
  atomic_begin; assume(a = b); abortif g; atomic_end; assert(h); end_thread
end
`

// meaning prints a template without the places and texts that layout may change.
func meaning(program *lang.Program) string {
	t := template.Of(program)
	var out strings.Builder
	show := func(e *template.Expr) {
		e.Walk(func(e *template.Expr) { fmt.Fprint(&out, " ", e.Op, e.Ref, len(e.Args)) })
	}
	for _, v := range t.Vars {
		fmt.Fprintln(&out, v.Name, v.Process, *v.Type, v.Init)
	}
	fmt.Fprintln(&out, t.NumShared, t.Entry, t.OneStarts, t.Labels, len(t.Assertions))
	for _, s := range t.Stmts {
		fmt.Fprint(&out, "\n", s.Kind, s.Next, s.Child, s.Jump, s.PassiveCond, s.Labels, s.Procedure)
		show(s.Cond)
		for _, a := range s.Assignments {
			fmt.Fprint(&out, " ", a.Target)
			show(a.Value)
		}
	}
	return out.String()
}

// checkText holds of any input: errors have a place, templates are closed, and formatting keeps meaning and settles.
func checkText(t *testing.T, data []byte) {
	t.Helper()
	program, parseErr := lang.Parse("f.bp", data)
	if fault, ok := errors.AsType[*lang.Error](parseErr); parseErr != nil && (!ok || fault.Line < 1 || fault.Column < 1 || fault.Error() == "") {
		t.Fatalf("an error without a place: %v", parseErr)
	}
	formatted, err := lang.Format("f.bp", data)
	if err != nil && strings.Contains(err.Error(), "with a broken character") {
		return
	}
	if err != nil {
		if parseErr == nil || err.Error() != parseErr.Error() {
			t.Fatalf("Format: %v\nParse: %v", err, parseErr)
		}
		return
	}
	if again, err := lang.Format("f.bp", formatted); err != nil || string(again) != string(formatted) {
		t.Fatalf("formatting\n%s\ngives %v\n%s", formatted, err, again)
	}
	reread, err := lang.Parse("f.bp", formatted)
	if (err == nil) != (parseErr == nil) || err == nil && meaning(reread) != meaning(program) {
		t.Fatalf("formatting changed the meaning (%v, then %v):\n%s", parseErr, err, formatted)
	}
	if parseErr == nil {
		checkClosed(t, template.Of(program))
	}
}

func checkClosed(t *testing.T, lowered *template.Template) {
	t.Helper()
	inRange := func(ref template.Ref) {
		if int(ref.Var) >= len(lowered.Vars) || ref.Passive && lowered.IsShared(ref.Var) {
			t.Fatalf("a wrong variable %+v", ref)
		}
	}
	for _, s := range lowered.Stmts {
		for _, pc := range append([]template.PC{s.Child, lowered.Entry}, s.Next...) {
			if pc < template.End || int(pc) >= len(lowered.Stmts) {
				t.Fatalf("%q leads to %d", s.Text, pc)
			}
		}
		s.Cond.Reads(inRange)
		for _, a := range s.Assignments {
			inRange(a.Target)
			a.Value.Reads(inRange)
			if a.Value.ReadsPassive() && !a.Target.Passive {
				t.Fatalf("%q reads a passive thread outside a broadcast", s.Text)
			}
		}
	}
}

func FuzzBroadcast(f *testing.F) {
	f.Add([]byte(broadcastSample))
	f.Add([]byte("local shared = 0; skip: shared = choose(shared, *); if (1) { goto skip; }"))
	f.Fuzz(checkText)
}

func FuzzCProver(f *testing.F) {
	f.Add(cproverSample)
	f.Add("void main() begin decl dead; end: dead := !dead; goto end end")
	f.Fuzz(func(t *testing.T, text string) { checkText(t, []byte("decl z;"+text)) })
}
