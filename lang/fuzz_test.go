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

const getafixSample = `decl atomic, {n==0}, g := 0; // déjà vu
init() begin {n==0}, atomic := T, F; endinit: skip end
bool lock(x) begin atomic, g := T, x; return g = x & ? end
void thread0() begin
  decl at;
  at := lock(?);
  if ? then E: print(at); elif g | at ^ g then E: call lock(F); fi
  constrain('g != g & '{n==0});
  atomic := choose(at, g);
end
void main() begin while {n==0} do atomic := T; assert(g => !atomic); atomic := F od end
`

const teachingSample = `// every construct of a file with processes, déjà vu
const N = 2, LAST = N - 1;
enum Phase { Idle, Busy }
shared int(-1..N) turn = *, slot[N] = {0, *};
shared bool want[N] = false;
local Phase phase = Idle;
macro take(s, k) { atomic { await s ≥ k; s -= k; } }
process p[N] {
  local int(0..N) mine = self, seen[2] = 0;
  for j in 0..LAST { if (want[j] && j != self) { break; } again: slot[j] = slot[j]--1; }
trying: either { take(slot[mine], 1); } or { mine++; } or { cs: { phase, [phase], [seen][turn % 2] = Busy, Idle, [mine] / 2; } }
  await ∀ k in 0..self - 1: !want[k] || exists m in k..LAST: slot[m] * 2 < -turn;
  turn = turn + (* ? 1 : 0) constrain 'turn != 0;
end: assume count([phase] == Busy & at trying) <= mine;
}
process q[any] { while (true) { want[turn], want[* ? 0 : 1] = *, true; } }
invariant count(at trying && phase == Idle) <= N;
progress at trying leadsto phase == Busy || count([mine] > 0) > 0;
`

var samples = []string{broadcastSample, cproverSample, teachingSample, getafixSample}

// meaning prints a template without the places and texts that layout may change.
func meaning(program *lang.Program) string {
	t := template.Of(program)
	var out strings.Builder
	show := func(e *template.Expr) {
		e.Walk(func(e *template.Expr) { fmt.Fprint(&out, " ", e.Op, e.Ref, e.Number, len(e.Args)) })
	}
	for _, v := range t.Vars {
		fmt.Fprintln(&out, v.Name, v.Process, *v.Type, v.Init, v.Length)
	}
	fmt.Fprintln(&out, t.NumShared, t.Entry, t.Roles, t.Regions, t.OneStarts, t.Labels, len(t.Assertions))
	for _, s := range t.Stmts {
		fmt.Fprint(&out, "\n", s.Kind, s.Next, s.Child, s.Jump, s.PassiveCond, s.MayRest, s.Labels, s.Procedure)
		s.Exprs(show)
		for _, a := range s.Assignments {
			fmt.Fprint(&out, " ", a.Target)
		}
	}
	for _, invariant := range t.Invariants {
		show(invariant.Holds)
	}
	for _, p := range t.Progress {
		show(p.From)
		show(p.To)
	}
	return out.String()
}

// checkText holds of any input: errors have a place, templates keep their contract, and formatting keeps meaning and settles.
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
		checkContract(t, template.Of(program))
		runBriefly(t, template.Of(program))
	}
}

func FuzzBroadcast(f *testing.F) {
	f.Add([]byte(broadcastSample))
	f.Add([]byte(teachingSample))
	f.Add([]byte("shared int(0..2) x = 0, a[2] = *; local int(0..1) i = *; 1: x, [i] = *, 1 / x constrain a['x] > '[i]; progress a[i] == 0 leadsto x < 1;"))
	f.Add([]byte("local shared = 0; skip: shared = choose(shared, *); if (1) { goto skip; }"))
	f.Fuzz(checkText)
}

func FuzzCProver(f *testing.F) {
	f.Add(cproverSample)
	f.Add("void main() begin decl dead; end: dead := !dead; goto end end")
	f.Add("bool {f x}({*p}) begin L: L: return ? ? {*p} : ?; L: end main() begin decl {a;b}; {a;b}$ := {f x}(z); constrain('z ^ '{a;b}$) end")
	f.Fuzz(func(t *testing.T, text string) { checkText(t, []byte("decl z;"+text)) })
}

func FuzzGetafix(f *testing.F) {
	f.Add("z := F", "atomic := T; z := !z; atomic, z := F, *", "void thread1() begin assert(!atomic) end")
	f.Add("atomic := *; L: goto L, M; M: return", "atomic := f(); end_thread", "bool f() begin enforce z; thread1(); return T end thread1() begin end")
	f.Fuzz(func(t *testing.T, init, thread, rest string) {
		checkText(t, fmt.Appendf(nil, "decl z, atomic; void init() begin %s end void thread0() begin %s end %s", init, thread, rest))
	})
}
