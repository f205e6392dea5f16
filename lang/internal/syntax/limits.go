package syntax

import "github.com/alecthomas/participle/v2/lexer"

// Limits, each far above real use.
const (
	// MaxTokens bounds memory, because participle holds every token.
	MaxTokens = 4_000_000
	// MaxStatements applies before and after inlining.
	MaxStatements = 500_000
	// MaxNesting bounds the recursion of the parser and of everything that walks its trees.
	MaxNesting = 5_000
)

// checkLimits scans the text without storing it, so that a file past a limit is refused at once.
// It also finds every lexical error.
func checkLimits(source string, dialect Dialect) error {
	scanner := NewScanner(source, dialect)
	depth, statements := 0, 0
	for tokens := 1; ; tokens++ {
		token, err := scanner.Next()
		if err != nil || token.EOF() {
			return err
		}
		depth = max(depth+nestingChange(token, dialect), 0)
		if token.Value == ";" {
			statements++
		}
		switch pos := placeOf(token.Pos); {
		case depth > MaxNesting:
			return tooDeep(token)
		case tokens > MaxTokens:
			return errorAt(pos, "the file has more than the limit of %d tokens", MaxTokens)
		case statements > MaxStatements:
			return errorAt(pos, "the file has more than the limit of %d statements", MaxStatements)
		}
	}
}

func nestingChange(token lexer.Token, dialect Dialect) int {
	switch token.Value {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	case "if", "while":
		if dialect == CProver {
			return 1
		}
	case "fi", "od":
		if dialect == CProver {
			return -1
		}
	}
	return 0
}

func tooDeep(token lexer.Token) error {
	return errorAt(placeOf(token.Pos), "this is nested more deeply than the limit of %d levels", MaxNesting)
}
