package lang_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"bboom/internal/base/text"
	"bboom/lang"
)

// Each source has "§" at the place of its first error.
var faulty = []struct{ source, message string }{
	// Characters
	{"§// nothing\n", "the file is empty, or has only comments"},
	{"skip; §/* open", "this comment is never closed with */"},
	{"skip; // §\x00", `unexpected character '\x00'; this does not look like a text file`},
	{"§\x1b[32mskip;", "unexpected escape character; save the program without a terminal's colour codes"},
	{"§# note", "unexpected character '#'; a comment starts with //"},
	{"decl a; void main() begin a := a §+ 1 end", "unexpected character '+'; the CPROVER dialect has no arithmetic"},
	{"local a = 0; 1: a§$ = 1;", "unexpected character '$'; in this dialect a passive thread's b is written [b]"},
	{"local §2a = 0;", "a name cannot start with a digit"},
	{"/* é */ void main() begin assert §2 end", "2 is not a Boolean value; the numbers are 0 and 1"},

	// The syntax of the broadcast dialect
	{"skip§\nskip;", `missing ";" at the end of this line`},
	{"local a = 0;\n1: a = a§\n2: skip;", `missing ";" at the end of this line`},
	{"assert (1 & 0§;", `expected ")", but found ";"`},
	{"assert 1 & §;", `expected an expression, but found ";"`},
	{"assert §;", `expected an expression, but found ";"`},
	{"local a = 0; 1: a = 1, §;", `expected an expression, but found ";"`},
	{"local a = 0; 1: a, §= 1;", `expected a name, but found "="`},
	{"local a = 0; 1: [§1] = 1;", `expected a name, but found "1"`},
	{"local a = 0; 1: a §:= 1;", `assignment is written "="`},
	{"local a = 0; 1: a = * constrain a§';", `expected ";", but found "'"; a prime goes before its variable, as in 'x`},
	{"local a = 0; assert a §= 1;", `expected ";", but found "="; comparison is written "=="`},
	{"local a = 0; assert a §=> 1;", `expected ";", but found "=>"; implication is written "->"`},
	{"local a = 0; §asert a;", `"asert" does not start a statement; did you mean "assert"?`},
	{"§shard a = 0;", `"shard" does not start a statement; did you mean "shared"?`},
	{"shared a§;", `expected "=", but found ";"; a variable needs a value, such as 0, 1 or *`},
	{"decl a := §b;", `expected an initial value (0, 1 or *), but found "b"`},
	{"0: shared §int s = 0;", `an integer needs its range, as in int(0..3) s`},
	{"shared §if = 0;", `expected a name, but found "if", which is a keyword`},
	{"§bool a = 0;", `expected a statement, but found "bool"; a declaration starts with "shared" or "local"`},
	{"skip; §local a = 0;", `expected a statement, but found "local"; declarations come before the first statement`},
	{"skip; 2: §local a = 0;", `expected a statement, but found "local"; declarations come before the first statement`},
	{"if (1) §skip;", `expected "{", but found "skip"`},
	{"while (1) { skip;§", `expected "}", but found the end of the file`},
	{"skip; §}", `expected a statement, but found "}"`},
	{"goto §;", `expected a label, but found ";"`},
	{"start_thread §skip;", `expected "goto", but found "skip"`},
	{"skip; done§:", `a label needs a statement after it, such as "skip;"`},

	// Appendix A's rules
	{"local a = 0; 1: a, §a = 0, 1;", `"a" is assigned twice in one statement`},
	{"local a = 0; [a], a, §[a] = 0, 1, 0;", `"a" is assigned twice in one statement`},
	{"shared s = 0; §[s] = 1;", `"s" is shared, so passive threads have no copy of their own; write s`},
	{"local a = 0; 1: a, [a] = §[a], 1;", "[a] is a passive thread's variable, which only a broadcast's value, a count or a constrain clause can read"},
	{"local a = 0; assume §[a];", "[a] is a passive thread's variable, which only a broadcast's value, a count or a constrain clause can read"},
	{"local a = 0, b = 0; 1: §a, b = 1;", "this assignment has 2 targets but 1 value"},
	{"retry: goto §rtery;", `there is no label "rtery"; did you mean "retry"?`},
	{"1: skip;\n§1: skip;", `label "1" is already used on line 1`},
	{"shared ready = 0; assert §redy;", `"redy" is not declared; did you mean "ready"?`},
	{"assert §T;", `"T" is not declared; in this dialect the constant is written true`},
	{"shared a = 0; local §a = 0;", `"a" is already declared on line 1`},
	{"shared a = 0;\n§a = 1;", `"a" is already declared on line 1. Straight after the declarations, an unlabelled "a = ...;" ` +
		"is one more declaration; give it a label to make it an assignment"},
	{"shared a = 0; assume §'a;", "a primed variable, the value after a step, is legal only in a constrain clause"},
	{"goto §in; atomic { in: skip; }", `label "in" is inside the atomic block of line 1, which can only be entered from its start`},

	// The CPROVER dialect
	{"§void mian() begin end", `there is no procedure "main"; did you mean "mian"?`},
	{"void main() §begn end", `expected "begin", but found "begn"; did you mean "begin"?`},
	{"void main() begin skip;§", `expected "end", but found the end of the file`},
	{"void main() begin if T then skip §end", `expected "fi", but found "end"`},
	{"void main() begin while T §then skip od end", `expected "do", but found "then"`},
	{"decl a; void main() §{ }", `expected "begin", but found "{"; in this dialect braces hold a name, on one line, and a block ends with "fi", "od" or "end"`},
	{"void main() begin skip; L§: end", `a label needs a statement after it, such as "skip;"`},
	{"void main() begin skip; §decl a; end", `expected "end", but found "decl"; declarations come before the first statement`},
	{"void main() begin end §skip;", `expected a declaration or a procedure, but found "skip"`},
	{"void main() begin decl a; a := §[a]; end", `expected an expression, but found "["; in this dialect a passive thread's b is written b$`},
	{"void main() begin decl a; a §= 1; end", `expected ":=", but found "="`},
	{"void main() begin decl a; assert(§a$); end", "a$ is a passive thread's variable, which is legal only in a broadcast, constrain, assume or if"},
	{"void main() begin decl a, a$; assume(§a$); end", `"a$" is both a variable and a passive thread's "a"; rename one`},
	{"void main() begin assume(§true); end", `"true" is not declared; in this dialect the constant is written T`},
	{"decl §a := 0, 1; void main() begin end", "1 name but 2 initial values"},
	{"void main() begin §sync; end", "sync is not supported"},
	{"void main() begin f(); end void f() begin §main(); end", `recursion is not supported: this call leads back to "main"`},
	{"void main() begin §lokc(); end void lock() begin end", `there is no procedure "lokc"; did you mean "lock"?`},
	{"void main() begin §f(T); end void f() begin end", `"f" takes 0 arguments, not 1`},
	{"decl a; void main() begin §a := f(); end void f() begin end", `"f" returns 0 values, not 1`},
	{"bool main() begin §return T, F; end", `"main" returns 1 value, not 2`},
	{"void main() begin end\nvoid §main() begin end", `procedure "main" is already defined on line 1`},
	{"void main() begin L: skip; end void unused() begin goto §L; end", `there is no label "L"`},

	// Other tools' spellings
	{"main() begin L: skip;\nL: goto §L; end", `label "L" is used on line 1 and again on line 2, so a goto cannot name it`},
	{"decl §{a\n}; main() begin end", `expected a name, but found "{"; in this dialect braces hold a name, on one line, and a block ends with "fi", "od" or "end"`},
	{"main() begin if T then §{ skip; } fi end", `text in braces is a name, and a block ends with "fi", "od" or "end"`},
	{"decl {a}; main() begin assert(§{ a }) end", `"{ a }" is not declared; did you mean "{a}"?`},
	{"main() begin constrain(§'a) end", `"a" is not declared`},
	{"decl a; main() begin §constrain 'a; end", "as a statement, constrain has its condition in parentheses"},
	{"decl a; main() begin a := !§f(); end", "a call must be a whole statement, or the whole right side of an assignment"},
	{"decl a; main() begin a := !§choose(a, a); end", "within an expression, choose(a, b) is written schoose[a, b]"},
	{"main() begin §wait; end", "wait is not supported; wait for a shared variable with assume"},
	{"decl §int a; main() begin end", `every variable is Boolean; leave out "int"`},

	// Getafix's reading
	{"§thread0() begin end", `there is no procedure "main"; --dialect getafix runs each procedure whose name starts with "thread"`},
	{"init() begin end thread0() begin §start_thread skip end", "this file is read as Getafix's, which has no start_thread; --dialect cprover runs main alone"},
	{"init() begin decl a; §a$ := T end", "this file is read as Getafix's, which has no passive threads' variables; --dialect cprover runs main alone"},
	{"init() begin decl a; §assume(a$) end", "this file is read as Getafix's, which has no passive threads' variables; --dialect cprover runs main alone"},
	{
		"decl atomic; init() begin end thread0() begin atomic := T; §atomic_end end",
		"this file is read as Getafix's and uses the variable atomic, so it cannot have atomic_begin or atomic_end too",
	},
	{"init() begin end thread0() begin §thread0() end", `recursion is not supported: this call leads back to "thread0"`},
}

func endOf(before string) text.Pos {
	lines := strings.Split(before, "\n")
	return text.Pos{Line: len(lines), Column: len([]rune(lines[len(lines)-1])) + 1}
}

func TestErrors(t *testing.T) {
	for _, c := range faulty {
		before, after, _ := strings.Cut(c.source, "§")
		_, err := lang.Parse("f.bp", []byte(before+after))
		if got, ok := errors.AsType[*lang.Error](err); !ok || got.Pos != endOf(before) || got.Message != c.message {
			t.Errorf("%q\n got %v\nwant %v: %s", c.source, err, endOf(before), c.message)
		}
	}
}

func TestSemanticErrorsComeTogetherInOrder(t *testing.T) {
	_, err := lang.Parse("f.bp", []byte("local a = 0;\n1: goto 9;\n\tassert b;\n"))
	want := "f.bp:2:9: there is no label \"9\"\n    1: goto 9;\n            ^\n" +
		"f.bp:3:9: \"b\" is not declared\n    \tassert b;\n    \t       ^"
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func TestErrorsAreCapped(t *testing.T) {
	_, err := lang.Parse("f.bp", []byte(numbered("assert v#;\n", 500)))
	if err == nil || strings.Count(err.Error(), "f.bp:") != 101 || !strings.Contains(err.Error(), "too many errors") {
		t.Errorf("got %v", err)
	}
}

func TestParseFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f.bp")
	if _, err := lang.ParseFile(path); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file: got %v", err)
	}
	if err := os.WriteFile(path, []byte("skip"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := lang.ParseFile(path); err == nil || !strings.HasPrefix(err.Error(), path+":1:5: ") {
		t.Errorf("got %v", err)
	}
}
