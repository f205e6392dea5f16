package certificate

import (
	"fmt"
	"slices"

	"bboom/internal/template"
)

func (w *writer) initiation() {
	w.check("The invariant holds initially.", func() {
		w.assert("(not locked)")
		w.assertInitial("", 0, w.NumShared)
		for i, thread := range w.witnesses {
			w.assert(apply("or", w.absent(thread, before), apply("=", placeOf(thread, before), w.place(w.Entry))))
			w.assertInitial(thread, w.NumShared, len(w.Vars))
			for _, other := range w.witnesses[:i] {
				if w.OneStarts {
					w.assert(apply("or", w.absent(thread, before), w.absent(other, before)))
				}
			}
		}
		w.assert(apply("not", apply("invariant", w.witnesses...)))
	})
}

func (w *writer) assertInitial(thread string, begin, end int) {
	for v := template.Var(begin); int(v) < end; v++ {
		if init := w.Vars[v].Init; init != template.Star {
			w.assert(apply("=", w.value(v, thread, before), fmt.Sprint(init == template.True)))
		}
	}
}

func (w *writer) assumeInvariant() {
	w.line("\n; From here on the invariant holds before the step, and no other thread's atomic section shuts out the mover.")
	w.assert("(=> locked (= owner mover))")
	w.assert(apply("invariant", w.witnesses...))
	for i := range w.witnesses {
		others := slices.Delete(slices.Clone(w.witnesses), i, i+1)
		for _, thread := range []string{"mover", "spare"} {
			threads := slices.Insert(slices.Clone(others), i, thread)
			if len(threads) == 1 {
				w.assert(apply("invariant", threads...))
			} else {
				w.assert(apply("=>", apply("distinct", threads...), apply("invariant", threads...)))
			}
		}
	}
}

func (w *writer) statement(pc template.PC) {
	stmt := &w.Stmts[pc]
	title := fmt.Sprintf("Line %d, %.200s:", stmt.Pos.Line, stmt.Text)
	standsHere := apply("=", placeOf("mover", before), w.place(pc))
	if stmt.Kind == template.Assert {
		w.check(title+" it cannot fail.", func() {
			w.assert(standsHere)
			w.assert(apply("not", w.expr(stmt.Cond, "mover")))
		})
	}
	w.check(title+" it preserves the invariant.", func() {
		w.assert(standsHere)
		w.mover(stmt)
		w.others(stmt)
		w.assert(apply("not", apply(after.symbol("invariant"), w.witnesses...)))
	})
}

// mover says what a statement does to the shared state and to the thread that runs it.
func (w *writer) mover(stmt *template.Stmt) {
	w.line("(declare-const taken Bool)")
	successors := []string{"false"}
	for i, next := range stmt.Next {
		goesThere := apply("=", placeOf("mover", after), w.place(next))
		successors = append(successors, apply("and", goesThere, apply("=", "taken", fmt.Sprint(i == 0 || stmt.Kind != template.Branch))))
	}
	w.assert(apply("or", successors...))
	for _, equation := range w.assignments(stmt, "mover", false) {
		w.assert(equation)
	}
	if stmt.Cond != nil && !stmt.PassiveCond {
		w.assert(apply("=", "taken", w.expr(stmt.Cond, "mover")))
	}
	locked := "locked"
	if stmt.Kind == template.AtomicBegin || stmt.Kind == template.AtomicEnd {
		locked = fmt.Sprint(stmt.Kind == template.AtomicBegin)
	}
	w.assert(apply("=", after.symbol("locked"), apply("and", locked, apply("not", w.absent("mover", after)))))
	w.assert(apply("=", after.symbol("owner"), "mover"))
}

// others says what a statement does to, and asks of, every other thread.
func (w *writer) others(stmt *template.Stmt) {
	passive := append([]string{"and", "true", "true"}, w.assignments(stmt, "t", true)...)
	if stmt.PassiveCond {
		passive = append(passive, apply("=", "taken", w.expr(stmt.Cond, "t")))
	}
	w.line("(define-fun passive ((t Thread)) Bool %s)", apply(passive[0], passive[1:]...))
	effect := apply("and", apply("=", placeOf("t", after), placeOf("t", before)), apply("or", w.absent("t", before), "(passive t)"))
	if stmt.Kind == template.Spawn {
		// The child may be none of the threads named, which covers a spawn that the bound prevents.
		born := []string{"true", apply("=", placeOf("t", after), w.place(stmt.Child))}
		for v := template.Var(w.NumShared); int(v) < len(w.Vars); v++ {
			born = append(born, apply("=", w.value(v, "t", after), w.value(v, "mover", before)))
		}
		effect = apply("ite", "(= t child)", apply("and", born...), effect)
	}
	w.line("(define-fun effect ((t Thread)) Bool (or (= t mover) %s))", effect)
	for _, thread := range w.witnesses {
		w.assert(apply("effect", thread))
	}
	if stmt.PassiveCond {
		w.assert("(distinct imagined mover)")
		w.assert("(passive imagined)")
	}
}

// assignments equates each variable that the mover, or a passive thread, has after a statement with its new or old value.
func (w *writer) assignments(stmt *template.Stmt, thread string, passive bool) (equations []string) {
	values := map[template.Var]*template.Expr{}
	for _, a := range stmt.Assignments {
		if a.Target.Passive == passive {
			values[a.Target.Var] = a.Value
		}
	}
	for v := range template.Var(len(w.Vars)) {
		if passive && w.IsShared(v) {
			continue
		}
		value := w.value(v, thread, before)
		if values[v] != nil {
			value = w.expr(values[v], thread)
		}
		equations = append(equations, apply("=", w.value(v, thread, after), value))
	}
	return equations
}

var connectives = map[template.Op]string{
	template.Not: "not", template.And: "and", template.Or: "or", template.Xor: "xor", template.Ite: "ite",
}

// expr translates an expression that is evaluated for a thread, and declares its stars.
func (w *writer) expr(e *template.Expr, thread string) string {
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = w.expr(arg, thread)
	}
	switch e.Op {
	case template.False, template.True:
		return fmt.Sprint(e.Op == template.True)
	case template.Star:
		return w.star(thread)
	case template.Choose:
		return apply("or", args[0], apply("and", apply("not", args[1]), w.star(thread)))
	case template.Read:
		if !e.Ref.Passive {
			thread = "mover"
		}
		return w.value(e.Ref.Var, thread, moment(e.Ref.Primed))
	}
	return apply(connectives[e.Op], args...)
}

func (w *writer) star(thread string) string {
	w.stars++
	w.line("(declare-fun star%d (Thread) Bool)", w.stars)
	return fmt.Sprintf("(star%d %s)", w.stars, thread)
}
