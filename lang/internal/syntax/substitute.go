package syntax

import "strings"

// Replacement is the text for a name. If it is Compound, it needs parentheses beside an operator.
type Replacement struct {
	Text     string
	Compound bool
}

// Substitute replaces names in the text of a statement or an argument of the broadcast dialect.
// The result is for people to read: it has no say in what the statement does.
func Substitute(line string, lookUp func(name string) (Replacement, bool)) string {
	var out strings.Builder
	rebound := map[string]bool{}
	scanner, copied := NewScanner(line, Broadcast), 0
	scanner.inStatement = true
	for before := ""; ; before = scanner.previous.Value {
		token, err := scanner.Next()
		if err != nil || token.EOF() {
			return out.String() + line[copied:]
		}
		rebound[token.Value] = rebound[token.Value] || scanner.bound
		if token.Type != Ident || rebound[token.Value] {
			continue
		}
		replacement, found := lookUp(token.Value)
		if !found {
			continue
		}
		out.WriteString(line[copied:token.Pos.Offset])
		copied = scanner.Offset()
		if replacement.Compound && (takesOperand(before) || takesOperand(scanner.peek())) {
			replacement.Text = "(" + replacement.Text + ")"
		}
		out.WriteString(replacement.Text)
	}
}

func takesOperand(token string) bool {
	_, isInfix := broadcastInfixes[token]
	return isInfix || token == "!" || token == "~" || token == "'" || token == "?"
}
