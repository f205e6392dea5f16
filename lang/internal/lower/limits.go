package lower

import (
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

// Limits, each far above real use.
const (
	// MaxOperators bounds the expressions and goto targets of the program after inlining or unrolling, counted as trees.
	MaxOperators = term.MaxWork
	// maxRange bounds the values of a type.
	maxRange = 1 << 16
	// maxLength bounds the cells of an array.
	maxLength = 10_000
	// maxCopies bounds the copies of all processes that have a number of them.
	maxCopies = 1_000
	// maxUnrolling bounds the copies of one body: the product of the ranges around it.
	maxUnrolling = 1_000_000
)

// budget is what an extended file has used of the limits. A Boolean program grows only by inlining, which has its own count.
type budget struct {
	statements, operators int
	// copies is the product of the enclosing ranges, and depth counts the enclosing operators and arguments.
	copies, depth int
	// weights has, by its first statement, the size of a body with its macros expanded.
	weights map[*syntax.Stmt]int
	// spent is set past a limit. Then all work stops, and so do the errors, which would only be its echoes.
	spent bool
}

func (l *lowerer) exceed(pos text.Pos, limit int, what string) {
	if l.call != nil {
		pos = l.call.Pos
	}
	l.errorf(pos, "after unrolling, the program has more than the limit of %d %s", limit, what)
	l.spent = true
}

// exhausted reports whether work must stop, and if it is the first to notice, says why.
func (l *lowerer) exhausted(pos text.Pos) bool {
	switch {
	case !l.file.Extended || l.spent:
	case l.statements > syntax.MaxStatements:
		l.exceed(pos, syntax.MaxStatements, "statements")
	case max(l.operators, l.build.Work) > MaxOperators:
		l.exceed(pos, MaxOperators, "operators")
	case l.depth > 2*syntax.MaxNesting:
		l.exceed(pos, 2*syntax.MaxNesting, "levels of nesting")
	}
	return l.spent
}

// pay counts the operators of an expression that goes into the template.
func (l *lowerer) pay(e *template.Expr) (size int) {
	if l.spent || l.dry || l.file.Extended && l.operators > MaxOperators {
		return 0
	}
	size = term.Size(e, MaxOperators)
	l.operators += size
	return size
}

func (l *lowerer) payFaults(faults []template.Fault) {
	for _, fault := range faults {
		l.pay(fault.When)
		l.pay(fault.Culprit)
	}
}

// repeat lowers some copies of a body, which is nil for an expression. It refuses too many before it makes the first.
// After an error one copy is enough.
func (l *lowerer) repeat(pos text.Pos, times int64, body []*syntax.Stmt, lower func(copy int)) {
	defer func(copies int) { l.copies = copies }(l.copies)
	copies := int64(l.copies) * times
	switch {
	case copies > maxUnrolling:
		l.exceed(pos, maxUnrolling, "copies of one body")
	case copies*int64(l.weight(body)) > syntax.MaxStatements:
		l.exceed(pos, syntax.MaxStatements, "statements")
	}
	l.copies = int(copies)
	for i := 0; int64(i) < times && !l.exhausted(pos) && (i == 0 || len(l.errors) == 0); i++ {
		l.build.Work++
		lower(i)
	}
}

// weight counts the statements of a body with its macros expanded, up to just past the limit. A for counts its body once.
func (l *lowerer) weight(body []*syntax.Stmt) int {
	if len(body) == 0 {
		return 0
	}
	if l.weights == nil {
		l.weights = map[*syntax.Stmt]int{}
	}
	weight, known := l.weights[body[0]]
	if known {
		return weight
	}
	l.weights[body[0]] = 0 // for a recursive macro, which expansion refuses
	for _, s := range body {
		inner := s.Body
		if m := l.macros[s.Name.Text]; s.Kind == syntax.Expand && m != nil {
			inner = m.Body
		}
		weight = min(weight+1+l.weight(inner)+l.weight(s.Else), syntax.MaxStatements+1)
	}
	l.weights[body[0]] = weight
	return weight
}
