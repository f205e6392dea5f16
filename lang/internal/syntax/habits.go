package syntax

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// A habit is a form from another language, with how this one writes it.
// Its patterns are lists of tokens. NAME stands for any name, "a|b" for either, and START for the start of a statement.
type habit struct {
	patterns []string
	advice   string
}

const (
	processAdvice = `code for threads is written "process p { ... }", or p[2] or p[any] for copies; code to reuse is "macro m(a) { ... }"`
	whileAdvice   = `a loop is written "while (e) { ... }", and one for ever "while (true) { ... }"`
)

// habits is searched in order, and only after a syntax error.
var habits = []habit{
	{[]string{"START void|proctype|active|thread|def|fn|func|function|procedure|proc|task NAME", "START int|bool NAME (", "START init|main {", "START main ( ) {"}, processAdvice},
	{[]string{"START inline NAME"}, `code to reuse is written "macro m(a) { ... }"`},
	{[]string{"process NAME ("}, `a process has no parameters; write "process p { ... }", or p[N] for copies that know their number as self`},
	{[]string{"START int|integer|byte|short|long|unsigned|semaphore|sem NAME", "START int ( NUMBER .."},
		`a variable is declared with "shared" or "local" and its range, as in "shared int(0..3) x = 0;"`},
	{[]string{"START var|let|boolean|bit|global|volatile|static NAME"}, `a variable is declared with "shared" or "local", as in "shared bool b = false;"`},
	{[]string{"shared|local int NAME", "shared|local int [|<", "shared|local int ( NUMBER )|,"}, `an integer needs its range, as in "int(0..3) x = 0"`},
	{[]string{"shared|local bool ["}, `the length goes after the name, as in "bool a[2] = false"`},
	{[]string{"const int|bool NAME"}, `a constant is an integer and has no type, as in "const N = 3;"`},
	{[]string{"START mtype|typedef NAME|=|{", "enum {", "enum NAME ="}, `named values are declared as in "enum Colour { Red, Green }"`},
	{[]string{"for (", "for NAME =|:=|:|from", "for NAME in range ("}, `a for is written "for i in 0..N - 1 { ... }", with constant bounds; otherwise use while`},
	{[]string{"forall|exists (", "forall|exists NAME :|."}, `a quantifier is written "forall j in 0..N - 1: e"`},
	{[]string{"START do|loop|repeat|forever {|:", "START repeat|do NAME"}, whileAdvice},
	{[]string{"START elif|elsif|elseif"}, `write "else if"`},
	{[]string{"START switch ("}, `there is no switch; write "if (e) { ... } else if (f) { ... }", or "either { ... } or { ... }" for a free choice`},
	{[]string{"START return"}, `there is no return; "end_thread;" ends a thread, and "break;" leaves a loop`},
	{[]string{"START continue ;"}, `there is no continue; put a label on the loop and use goto`},
	{[]string{"START pass|noop|nop ;"}, `a step that does nothing is written "skip;"`},
	{[]string{"START run|spawn|fork NAME"}, "all processes exist from the start, so none needs starting"},
	{[]string{"START wait|when|until NAME|!"}, `waiting is written "await e;"`},
	{[]string{"START chan NAME"}, "there are no channels; model one with shared variables and await"},
	{[]string{"START ltl NAME|{", "START always|eventually NAME|(|!"}, `properties are written "invariant e;" and "progress p leadsto q;"`},
	{[]string{"START d_step|synchronized {"}, `an indivisible block is written "atomic { ... }"`},
	{[]string{"START ++|--"}, `write the variable first, as in "x++;"`},
	{[]string{"START NAME ==", "START NAME [ NAME|NUMBER ] =="}, `a comparison is no statement; write "=" to assign, or "await" in front to wait for it`},
	{[]string{"NAME|] *|/|%|&|^ =", "NAME|] | ="}, `only += and -= are abbreviated; write it out, as in "x = x * 2"`},
	{[]string{"] ["}, "an array has one dimension; compute the index, as in a[i * N + j]"},
	{[]string{"not NAME|("}, `"not" is written "!"`},
	{[]string{"<= >"}, `equivalence is written "<->"`},
	{[]string{"< >", "/ =", "~ ="}, `"not equal" is written "!="`},
	{[]string{"= <"}, `"at most" is written "<="`},
	{[]string{"~ >"}, `"leads to" is written "leadsto"`},
}

// misplacedAdvice is for a token that stands where the statement should have gone on or ended.
var misplacedAdvice = map[string]string{
	"and": `"and" is written "&&"`, "or": `"or" is written "||"`, "xor": `"xor" is written "^"`, "implies": `"implies" is written "->"`,
	"mod": `"mod" is written "%"`, "div": `"div" is written "/"`, ":=": `assignment is written "="`,
	"then": `a block is written in braces, as in "if (e) { ... }"`, "do": whileAdvice, "begin": "a block is written in braces",
	"to": `a range is written "a..b"`,
	"++": `"++" is a statement of its own, as in "x++;"`, "--": `"--" is a statement of its own, as in "x--;"`,
}

// habitAt explains a syntax error by a habit that shows at the token, or just before it. It returns nil if there is none.
func habitAt(found lexer.Token, source string) *text.Error {
	const before, after = 4, 4
	type seen struct {
		lexer.Token
		starts bool
	}
	var window []seen
	scanner, past := NewScanner(source, Broadcast), 0
	for token, err := scanner.Next(); err == nil && !token.EOF() && past <= after; token, err = scanner.Next() {
		if token.Pos.Offset >= found.Pos.Offset {
			past++
		} else if len(window) == before {
			window = slices.Delete(window, 0, 1)
		}
		window = append(window, seen{token, scanner.role == Leading})
	}
	at := len(window) - past
	for _, h := range habits {
		for _, pattern := range h.patterns {
			pattern, anchored := strings.CutPrefix(pattern, "START ")
			words := strings.Fields(pattern)
			for from := max(at-len(words), 0); from <= at && from+len(words) <= len(window); from++ {
				if (window[from].starts || !anchored) && slices.EqualFunc(words, window[from:from+len(words)], func(word string, s seen) bool {
					return matches(word, s.Token)
				}) {
					return errorAt(placeOf(window[from].Pos), "%s", h.advice)
				}
			}
		}
	}
	if advice := misplacedAdvice[found.Value]; advice != "" && past > 0 && !window[at].starts {
		return errorAt(placeOf(found.Pos), "%s", advice)
	}
	return nil
}

func matches(word string, token lexer.Token) bool {
	choices := strings.Split(word, "|")
	return word == token.Value || slices.Contains(choices, token.Value) ||
		token.Type == Ident && slices.Contains(choices, "NAME") || token.Type == Number && slices.Contains(choices, "NUMBER")
}
