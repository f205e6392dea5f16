package lower

import (
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// unroll lowers a body, which is nil for a quantifier, for each value between two bounds. It reports whether those are sound.
// If there is no value the body gets a dry run, which does not count.
func (l *lowerer) unroll(variable syntax.Name, bounds []*syntax.Expr, body []*syntax.Stmt, use usage, lower func(f *frame, counts bool)) bool {
	const purpose = "a bound of a range"
	first, firstOK := l.constant(bounds[0], use, purpose)
	last, lastOK := l.constant(bounds[1], use, purpose)
	if hidden := l.lookUp(variable.Text, use.own); hidden != nil && l.call == nil {
		l.warnf(variable.Pos, "this %s is a new name, which hides that of line %d", variable.Text, hidden.Pos.Line)
	}
	at := func(number template.Value) *frame {
		return &frame{outer: use.frame, variable: variable.Text, number: number}
	}
	switch {
	case !firstOK || !lastOK || first > last:
		l.dryRun(func() { lower(at(first), false) })
	case l.dry:
		lower(at(first), true)
	default:
		l.repeat(variable.Pos, int64(last)-int64(first)+1, body, func(i int) { lower(at(first+template.Value(i)), true) })
	}
	return firstOK && lastOK && !l.spent
}

func (b *body) forLoop(s *syntax.Stmt) {
	b.breakable(func() {
		b.unroll(s.Name, s.Values, s.Body, b.use, func(f *frame, counts bool) {
			if counts {
				b.inCopy(s.Body, f)
				return
			}
			dropped := b.newBody(&procedure{Procedure: b.procedure.Procedure}, b.use.own)
			dropped.loop = &loop{}
			dropped.inCopy(s.Body, f)
		})
	})
}
