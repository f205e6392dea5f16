package lang_test

import (
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/lang"
)

var expectation = regexp.MustCompile(`(?m)^// (?:-n (\d+)(?: -D (\w+)=(-?\d+))?` +
	`(?: --error-label (\w+))?(?: --dialect (\w+))?( --all-in-main)?|(error|warning)): (.*)$`)

// checkExpectations runs a program against the comments that state its verdicts or violations, warning or error.
func checkExpectations(t *testing.T, source string) {
	t.Helper()
	stated := expectation.FindAllStringSubmatch(source, -1)
	if len(stated) == 0 {
		t.Errorf("no expectation in\n%s", source)
	}
	for _, match := range stated {
		constant, label, kind, want := match[2], match[4], match[7], match[8]
		options := lang.Options{Constants: lang.Constants{}, Dialect: match[5], AllInMain: match[6] != ""}
		if constant != "" {
			options.Constants[constant], _ = strconv.ParseInt(match[3], 10, 64)
		}
		program, err := options.Parse("example.bp", []byte(source))
		if kind == "error" || err != nil {
			if kind != "error" || err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s\ngot the error %v", source, err)
			}
			continue
		}
		threads, _ := strconv.Atoi(match[1])
		least := template.Of(program).LeastThreads()
		result, err := explicit.Check(t.Context(), program, explicit.Options{Threads: max(lang.Threads(threads), least), ErrorLabel: label})
		met := want == string(result.Verdict) || want == string(result.Violation)
		if kind == "warning" {
			met = strings.Contains(strings.Join(result.Warnings, "\n"), want)
		}
		if err != nil || !met {
			t.Errorf("%s\n%s: got %s %s %q, %v", source, match[0], result.Verdict, result.Violation, result.Warnings, err)
		}
	}
	checkText(t, []byte(source))
}

func TestExamplesOfTheReference(t *testing.T) {
	page, err := os.ReadFile("../grammar.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?s)```bp\r?\n(.*?)```").FindAllSubmatch(page, -1)
	if len(examples) == 0 {
		t.Fatal("no examples")
	}
	for _, example := range examples {
		checkExpectations(t, strings.ReplaceAll(string(example[1]), "\r", ""))
	}
}

// The two abstractions of the paper's introduction are safe as printed, and unsafe once they broadcast.
func TestListingsOfThePaper(t *testing.T) {
	checkExpectations(t, "// -n 2: safe\n0: local bool b = 1;\n1: assert b;\n2: b = b ? ⋆ : 1;\n")
	checkExpectations(t, "// -n 2: unsafe\n0: local bool b = 1;\n1: assert b;\n2: b, [b] = b ? ⋆ : 1, choose([b] ∧ b, [b] ⊕ b) ∧ ⋆;\n")
	checkExpectations(t, "// -n 2: safe\n0: shared bool b = 1;\n shared bool t = 1;\n1: assert t ↔ b;\n2: assume t;\n3: b , t = ( b ? 0 : * ) , 0;\n")
}

func TestCornersOfMeaning(t *testing.T) {
	for _, source := range []string{
		"unsafe\ndecl g; void f() begin decl l; assert(l | g); l, g := T, F; end void main() begin g := T; f(); f(); end",
		"safe\nvoid f() begin decl l := T; assert(l); l := F; end void main() begin f(); f(); end",
		"safe\ndecl x := T; void f(x) begin x := F; end void main() begin f(x); assert(x); end",
		"safe\ndecl thread_local t := F; void f() begin t := T; end void main() begin ASYNC_1: f(); assert(!t); end",
		"unsafe\nbool f() begin end void main() begin decl r := T; r := f(); assert(r); end",
		"unsafe\nbool f() begin return; end void main() begin decl r := T; r := f(); assert(r); end",
		"safe\nbool f() begin return *; end void main() begin decl r; enforce r; r := f(); assert(r); end",
		"unsafe\ndecl g; void f() begin g := F; end void main() begin enforce g; f(); assert(g); end",
		"safe\nvoid f() begin end_thread; end void main() begin f(); assert(F); end",
		"safe\nvoid main() begin decl a := F; start_thread a := T; abortif a; end",
		"safe\ndecl a, b, c := 0, 1; void main() begin assert(!b & c); end",
		"safe\nvoid main() begin if F then assert(F) elsif T then skip elsif T then assert(F) else assert(F) fi end",
		"safe\ndecl c$$x$ := T; void assert(p) begin end void $main() begin end void main() begin assert(c$$x$); end",
		"unsafe\ndecl dead; void sync() begin dead := F; end void main() begin goto end; end: sync(); dead dead; assert(dead); end",
		"safe\nlocal a = 1; 1: a = 0 constrain '(!a) & a; assert !a;",
		"safe\nlocal choose = 1, constrain = 0; 1: constrain = choose constrain choose(choose, constrain); assert 1 ? constrain : choose;",
		"unsafe\nif (0) { } else if (0) { } else { else: assert 0; }",
		"safe\nlocal a = 1; while (a) { a = *; } assert !a;",
	} {
		checkExpectations(t, "// -n 2: "+source)
	}
}
