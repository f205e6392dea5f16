package syntax

import (
	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// Limits, each far above real use.
const (
	// MaxTokens bounds memory, because participle holds every token.
	MaxTokens = 4_000_000
	// MaxStatements applies before and after inlining.
	MaxStatements = 500_000
	// MaxVariables bounds the width of states and of BDDs.
	MaxVariables = 20_000
	// MaxList bounds the targets, values, labels or arguments of one statement. A broadcast can name each variable twice.
	MaxList = 2 * MaxVariables
	// MaxNesting bounds the recursion of the parser and of everything that walks its trees.
	MaxNesting = 5_000
)

// tally counts what the limits bound.
type tally struct {
	dialect                    Dialect
	tokens, statements, labels int
	// commas has, for the file and each open bracket or block, the commas of its current list.
	commas []int
	// globals and locals count the declared variables that are in scope.
	globals, locals int
	inProcedure     bool
}

// checkLimits scans the text without storing it, so that a file past a limit is refused at once.
// It also finds every lexical error, and shows each token to note.
func checkLimits(source string, dialect Dialect, note func(*Scanner)) error {
	scanner := NewScanner(source, dialect)
	t := tally{dialect: dialect, commas: []int{0}}
	// A statement is no deeper than it is long, so only a long one is measured.
	statement, length := *scanner, 0
	for {
		token, err := scanner.Next()
		switch {
		case err != nil:
			return err
		case token.EOF() && t.tokens == 0: // a tool that failed to write its output must not get "safe"
			return errorAt(text.Pos{Line: 1, Column: 1}, "the file is empty, or has only comments")
		case token.EOF():
			return nil
		}
		note(scanner)
		t.countStructure(&token, scanner.role)
		t.countVariables(&token, scanner)
		if err := t.excess(&token); err != nil {
			return err
		}
		length++
		if scanner.role != Inner {
			statement, length = *scanner, 0
		} else if length == MaxNesting {
			if err := checkDepth(statement); err != nil {
				return err
			}
		}
	}
}

func (t *tally) countStructure(token *lexer.Token, role Role) {
	t.tokens++
	switch {
	case role == LabelName:
		t.labels++
	case role == Leading && token.Value != ";" && (!ClosesBlock(*token) || token.Value == "elsif") && token.Value != "{":
		t.statements++
		t.commas[len(t.commas)-1] = 0
	}
	if token.Type == Ident || token.Type == Label {
		return
	}
	switch value := token.Value; {
	case value == "(" || value == "[" || value == "{" || t.dialect == CProver && (value == "if" || value == "while"):
		t.commas = append(t.commas, 0)
	case value == ")" || value == "]" || value == "}" || value == "fi" || value == "od":
		t.commas = t.commas[:max(len(t.commas)-1, 1)]
	case value == ",":
		t.commas[len(t.commas)-1]++
	case value == ":=" || value == "=" && t.dialect == Broadcast:
		t.commas[len(t.commas)-1] = 0
	}
}

// countVariables may count too few, since lowering has the last word.
func (t *tally) countVariables(token *lexer.Token, scanner *Scanner) {
	switch {
	case t.dialect == Broadcast:
		if token.Value == "=" && scanner.Section() != "" {
			t.globals++
		}
	case token.Type == Keyword && (token.Value == "begin" || token.Value == "end"):
		t.inProcedure, t.locals = token.Value == "begin", 0
	case token.Type != Ident || scanner.lead != "decl":
	case t.inProcedure:
		t.locals++
	default:
		t.globals++
	}
}

func (t *tally) excess(token *lexer.Token) error {
	tooMany := func(limit int, what string) error {
		return errorAt(placeOf(token.Pos), "the program has more than the limit of %d %s", limit, what)
	}
	switch {
	case len(t.commas)-1 > MaxNesting:
		return tooDeep(*token)
	case t.tokens > MaxTokens:
		return tooMany(MaxTokens, "tokens")
	case t.globals+t.locals > MaxVariables:
		return tooMany(MaxVariables, "variables")
	case t.statements > MaxStatements:
		return tooMany(MaxStatements, "statements")
	case t.labels > MaxStatements:
		return tooMany(MaxStatements, "labels")
	case t.commas[len(t.commas)-1] >= MaxList:
		return tooMany(MaxList, "items in one list")
	}
	return nil
}

func tooDeep(token lexer.Token) error {
	return errorAt(placeOf(token.Pos), "this is nested more deeply than the limit of %d levels", MaxNesting)
}
