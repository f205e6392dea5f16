package lang_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/lang"
)

func TestWhichProceduresRun(t *testing.T) {
	for _, c := range []struct{ dialect, procedures, want string }{
		{"", "main", ""},
		{"", "init main", ""},
		{"", "thread0 main", ""},
		{"", "init main>thread0 thread0", ""},
		{"", "init main>init thread0", ""},
		{"", "init unused>init main thread0", ""},
		{"", "init main Thread0 my_thread", ""},
		{"", "init", "init"},
		{"", "thread main init", "init thread main"},
		{"", "init thread1>thread2 thread2 worker", "init thread1 thread2"},
		{"getafix", "init main>init", "init main"},
		{"getafix", "thread0 thread1", "thread0 thread1"},
		{"cprover", "init thread0 main", ""},
	} {
		source := ""
		for procedure := range strings.FieldsSeq(c.procedures) {
			name, callee, calls := strings.Cut(procedure, ">")
			source += fmt.Sprintf("void %s() begin %s /* init() */ end\n", name, map[bool]string{true: callee + "()", false: "skip"}[calls])
		}
		program, err := lang.Options{Dialect: c.dialect}.Parse("f.bp", []byte(source))
		if err != nil {
			t.Fatalf("%s: %v", c.procedures, err)
		}
		var threads []string
		for _, role := range template.Of(program).Roles {
			threads = append(threads, role.Name)
		}
		if got := strings.Join(threads, " "); got != c.want {
			t.Errorf("%s %s: got the threads %q, want %q", c.dialect, c.procedures, got, c.want)
		}
	}
}

func TestWarningsOfAReading(t *testing.T) {
	const asGetafix, threads = "read as Getafix's", " thread0() begin end thread1() begin end"
	for source, want := range map[string][]string{
		"main() begin end helper() begin end":                                   nil,
		"main() begin start_thread skip end init() begin decl x; end" + threads: nil,
		"main() begin end init() begin skip end" + threads:                      {asGetafix},
		"main() begin end init() begin end thread() begin skip end":             {asGetafix},
		"main() begin end init() begin skip end":                                {"init never runs, because this file is read as CPROVER's"},
		"main() begin end unused() begin thread() end thread() begin skip end":  {"thread never runs"},
		"init() begin end Thread0() begin end":                                  {"init runs alone", "Thread0 never runs"},
		"init() begin thread1() end" + threads:                                  {asGetafix, "thread1 runs as a thread of its own"},
		"init() begin endinit: skip; skip end" + threads:                        {asGetafix, "not at the label endinit"},
		"init() begin end" + numbered(" thread#() begin end", 9):                {"thread3, thread4 and 4 others run once each"},
		"decl atomic; init() begin endinit: skip end" + threads:                 {asGetafix},
		"decl atomic; init() begin atomic := T end" + threads:                   {asGetafix, "atomic may be set when the threads start"},
		"decl atomic := T; init() begin end" + threads:                          {asGetafix, "atomic may be set when the threads start"},
		"decl atomic := T; init() begin atomic := F end" + threads:              {asGetafix},
		"decl atomic; init() begin end thread() begin atomic := * end":          {asGetafix, "thread may end with atomic set"},

		inMain("a := a & b = a; a := a & b = a"):                      {"a & b = c is read as CPROVER's (a & b) = c"},
		inMain("a := a != ? | b"):                                     {"a | b = c"},
		inMain("a := a | b & a ^ b"):                                  {"a | b ^ c"},
		inMain("a := a = b => a"):                                     {"a = b => c"},
		inMain("a, b := a & (b = a), a = b ^ a; a := a & b => a = b"): nil,
		inMain("if a = b then a := a = b ? a & b : a = b fi"):         nil,
	} {
		got := template.Of(mustParse(t, source)).Warnings
		if !slices.EqualFunc(got, want, strings.Contains) {
			t.Errorf("%s\n got %q\nwant %q", source, got, want)
		}
	}
}

func TestOptionsThatDoNotFitAreRefused(t *testing.T) {
	for _, c := range []struct {
		options      lang.Options
		source, want string
	}{
		{lang.Options{Dialect: "getafix"}, "skip;", "f.bp:1:1: this file is in the broadcast dialect"},
		{lang.Options{Dialect: "getafix"}, "void p() begin end", `f.bp:1:1: there is no procedure "init" or "main"`},
		{lang.Options{AllInMain: true}, "void init() begin end", "f.bp:1:6: this file is read as Getafix's"},
		{lang.Options{AllInMain: true}, "process p { skip; }", "f.bp:1:9: --all-in-main is for a file without processes"},
	} {
		if _, err := c.options.Parse("f.bp", []byte(c.source)); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: got %v", c.source, err)
		}
	}
}

func TestAllInMainLeavesNoThreadToStart(t *testing.T) {
	program, err := lang.Options{AllInMain: true}.Parse("f.bp", []byte(inMain("start_thread assert(F)")))
	if err != nil {
		t.Fatal(err)
	}
	result, err := explicit.Check(t.Context(), program, explicit.Options{Threads: 2})
	if err != nil || result.Verdict != lang.Safe || !strings.Contains(strings.Join(result.Warnings, "\n"), "this start_thread does nothing") {
		t.Errorf("got %s %q, %v", result.Verdict, result.Warnings, err)
	}
}

func TestCornersOfOtherToolsPrograms(t *testing.T) {
	for _, source := range []string{
		"unsafe\ndecl g := F; void constrain(x) begin g := x; end void main() begin constrain(T); assert(!g); end",
		"safe\nbool choose(a, b) begin return F end main() begin decl x; x := choose(T, F); assert(!x) end",
		"safe\nmain() begin decl x; x := choose(T, F); assert(x & !schoose(F, T)) end",
		"safe\ndecl call, print; elif() begin call, print := T, T end main() begin elif(); assert(call & print) end",
		"safe\nmain() begin decl a, b := 0, 0; constrain('(a & !b)); assert(a & !b); constrain(!a); assert(F) end",
		"unsafe\nmain() begin decl a, b := 0, 0; constrain('a | !'a); assert(!a | b) end",
		"safe\nmain() begin decl a := F; enforce !a; constrain('a | !'a); assert(!a) end",
		"safe\ndecl {a}, { a }, a := 1, 0, 0; main() begin assert({a} & !{ a } & !a) end",
		"safe\ndecl g := F; init() begin end thread0() begin atomic_begin; g := T; g := F end thread1() begin assert(!g) end",
		"unsafe\ndecl g := F; init() begin end thread0() begin decl atomic; atomic := T; g := T; g := F end thread1() begin assert(!g) end",
		"safe\ndecl g := F; bool up() begin return T end decl atomic; init() begin end\n" +
			"thread0() begin atomic := up(); g := T; g, atomic := F, F end thread1() begin assert(!g) end",
		"unsafe\ndecl atomic, g, off := 0, 0, 0; init() begin end thread0() begin atomic := off; g := T; g := F end thread1() begin assert(!g) end",
		"safe\ndecl thread_local t := F; init() begin t := T end thread0() begin assert(!t) end",
		"safe\ninit() begin end main() begin decl x; x := T; assert(x) end thread0() begin decl x; x := F; main(); assert(!x) end",
		"safe\ninit() begin end thread0() begin end unused() begin start_thread assert(F) end",
		"unsafe\ndecl a, b; init() begin a := b; b := F end thread0() begin assert(!a) end",
	} {
		checkExpectations(t, "// -n 2: "+source)
	}
}

func TestAPlainAtomicFlagAddsNoStep(t *testing.T) {
	program := mustParse(t, "decl atomic, g; init() begin g := F end thread0() begin atomic := T; g := T; atomic := F; assert(!g) end")
	result, err := explicit.Check(t.Context(), program, explicit.Options{Threads: 1})
	var steps []string
	for _, step := range result.Trace {
		steps = append(steps, step.Name+": "+step.Statement)
	}
	const want = "init: g := F; thread0: begin; thread0: atomic := T; thread0: g := T; thread0: atomic := F; thread0: assert(!g)"
	if got := strings.Join(steps, "; "); err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestProgressThatCannotFailIsAccepted(t *testing.T) {
	const threads = "shared int(0..2) t[3] = 1; local int(0..3) x = 0; x++; "
	checkExpectations(t, "// -n 2: safe\n"+threads+"progress x != 0 -> t[2] / x != 0 leadsto x < 3 && t[x] == 1;")
	checkExpectations(t, "// error: a thread that has ended\n"+threads+"progress x != 1 -> t[2] / x != 0 leadsto true;")
	checkExpectations(t, "// error: a thread that has ended\n"+threads+"progress x != 0 -> x / t[0] != 0 || t[x] == 0 leadsto true;")
}
