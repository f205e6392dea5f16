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
	{[]string{"START void|proctype|active|thread|def|fn|func|function|procedure|proc|task NAME", "START int|bool NAME (", "START init|main {", "START NAME ( ) {"}, processAdvice},
	{[]string{"START inline NAME"}, `code to reuse is written "macro m(a) { ... }"`},
	{[]string{"process NAME ("}, `a process has no parameters; write "process p { ... }", or p[N] for copies that know their number as self`},
	{[]string{"START int|integer|byte|short|long|unsigned|semaphore|sem NAME", "START int ( NUMBER .."},
		`a variable is declared with "shared" or "local" and its range, as in "shared int(0..3) x = 0;"`},
	{[]string{"START var|let|boolean|bit|global|volatile|static NAME"}, `a variable is declared with "shared" or "local", as in "shared bool b = false;"`},
	{[]string{"START shared|local int NAME|[|<", "START shared|local int ( NUMBER )|,"}, `an integer needs its range, as in "int(0..3) x = 0"`},
	{[]string{"shared|local bool ["}, `the length goes after the name, as in "bool a[2] = false"`},
	{[]string{"NAME [ ]"}, `an array needs its length, as in "a[2]"`},
	{[]string{": :"}, `a choice is written "either { ... } or { ... }", and a loop "while (e) { ... }"`},
	{[]string{"const int|bool NAME"}, `a constant is an integer and has no type, as in "const N = 3;"`},
	{[]string{"START mtype|typedef NAME|=|{", "enum {", "enum NAME ="}, `named values are declared as in "enum Colour { Red, Green }"`},
	{[]string{"for (", "for NAME =|:=|:|from", "for NAME in range ("}, `a for is written "for i in 0..N - 1 { ... }", with constant bounds; otherwise use while`},
	{[]string{"forall|exists (", "forall|exists NAME :|."}, `a quantifier is written "forall j in 0..N - 1: e"`},
	{[]string{"START do|loop|repeat|forever {|:", "START repeat|do NAME"}, whileAdvice},
	{[]string{"START elif|elsif|elseif NAME|(|!"}, `write "else if"`},
	{[]string{"START switch ( NAME ) {"}, `there is no switch; write "if (e) { ... } else if (f) { ... }", or "either { ... } or { ... }" for a free choice`},
	{[]string{"START return ;|NAME|NUMBER|true|false"}, `there is no return; "end_thread;" ends a thread, and "break;" leaves a loop`},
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

// surroundings are the tokens near a syntax error.
type surroundings struct {
	// start has the first tokens of the statement, and near those around the error, which is at near[at].
	start, near []lexer.Token
	at          int
	// leading is whether the error is at the statement's first token.
	leading bool
}

func surround(found lexer.Token, source string, dialect Dialect) (s surroundings) {
	const longestPattern = 5
	scanner := NewScanner(source, dialect)
	for token, err := scanner.Next(); err == nil && !token.EOF() && len(s.near) < s.at+longestPattern; token, err = scanner.Next() {
		if scanner.role == Leading && token.Pos.Offset <= found.Pos.Offset {
			s.start, s.leading = nil, token.Pos.Offset == found.Pos.Offset
		}
		if len(s.start) < longestPattern && (scanner.role == Leading || scanner.role == Inner) {
			s.start = append(s.start, token)
		}
		s.near = append(s.near, token)
		if token.Pos.Offset < found.Pos.Offset {
			s.near = s.near[max(len(s.near)-longestPattern, 0):]
			s.at = len(s.near)
		}
	}
	return s
}

// match returns the first token of a pattern that starts the statement, or that reaches up to the error.
func (s surroundings) match(pattern string) (lexer.Token, bool) {
	pattern, anchored := strings.CutPrefix(pattern, "START ")
	words := strings.Fields(pattern)
	starts := func(tokens []lexer.Token) bool {
		return len(tokens) >= len(words) && slices.EqualFunc(words, tokens[:len(words)], matches)
	}
	if anchored && starts(s.start) {
		return s.start[0], true
	}
	for from := max(s.at-len(words), 0); !anchored && from <= s.at; from++ {
		if starts(s.near[from:]) {
			return s.near[from], true
		}
	}
	return lexer.Token{}, false
}

// habitAt explains a syntax error of the broadcast dialect by a habit. It returns nil if there is none.
func habitAt(found lexer.Token, source string) *text.Error {
	s := surround(found, source, Broadcast)
	for _, h := range habits {
		for _, pattern := range h.patterns {
			if first, ok := s.match(pattern); ok {
				return errorAt(placeOf(first.Pos), "%s", h.advice)
			}
		}
	}
	switch {
	case s.leading:
	case misplacedAdvice[found.Value] != "":
		return errorAt(placeOf(found.Pos), "%s", misplacedAdvice[found.Value])
	case found.Value == "(" && s.at > 0 && s.near[s.at-1].Type == Ident:
		return errorAt(placeOf(s.near[s.at-1].Pos), "there are no functions, and a macro's call is a statement of its own")
	}
	return nil
}

func matches(word string, token lexer.Token) bool {
	choices := strings.Split(word, "|")
	return word == token.Value || slices.Contains(choices, token.Value) ||
		token.Type == Ident && slices.Contains(choices, "NAME") || token.Type == Number && slices.Contains(choices, "NUMBER")
}
