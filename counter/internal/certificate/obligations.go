package certificate

import (
	"fmt"
	"slices"

	"bboom/internal/template"
)

func (w *writer) initiation() {
	w.obligation("The invariant holds initially.", func() {
		w.assume("(not locked)")
		w.assumeInitial("", 0, w.NumShared)
		for i, thread := range w.witnesses {
			w.assume(apply("or", w.absent(thread, before), apply("=", placeOf(thread, before), w.place(w.Entry))))
			w.assumeInitial(thread, w.NumShared, len(w.Vars))
			for _, other := range w.witnesses[:i] {
				if w.OneStarts {
					w.assume(apply("or", w.absent(thread, before), w.absent(other, before)))
				}
			}
		}
		w.assume(apply("not", apply("invariant", w.witnesses...)))
	})
}

func (w *writer) assumeInitial(thread string, begin, end int) {
	for v := template.Var(begin); int(v) < end; v++ {
		if init := w.Vars[v].Init; init != template.Star {
			w.assume(apply("=", w.value(v, thread, before), fmt.Sprint(init == template.True)))
		}
	}
}

func (w *writer) premise() {
	w.define("premise", "The invariant holds before the step, and no other thread's atomic section shuts out the mover.", func() {
		w.assume(apply("and", "(distinct mover child spare)", w.absent("child", before), w.absent("spare", before)))
		w.assume("(=> locked (= owner mover))")
		w.assume(apply("invariant", w.witnesses...))
		for i := range w.witnesses {
			for _, thread := range []string{"mover", "spare"} {
				threads := slices.Clone(w.witnesses)
				threads[i] = thread
				if instance := apply("invariant", threads...); len(threads) == 1 {
					w.assume(instance)
				} else {
					w.assume(apply("=>", apply("distinct", threads...), instance))
				}
			}
		}
	})
	w.define("broken", "The invariant fails after the step.", func() {
		w.assume(apply("not", apply(after.symbol("invariant"), w.witnesses...)))
	})
}

func (w *writer) statement(pc template.PC) {
	stmt := &w.Stmts[pc]
	title := fmt.Sprintf("Line %d, %.200s:", stmt.Pos.Line, stmt.Text)
	standsHere := apply("and", "premise", apply("=", placeOf("mover", before), w.place(pc)))
	if stmt.Kind == template.Assert {
		w.obligation(title+" it cannot fail.", func() {
			w.assume(standsHere)
			w.assume(apply("not", w.expr(stmt.Cond, "mover")))
		})
	}
	w.obligation(title+" it preserves the invariant.", func() {
		w.assume(standsHere)
		w.mover(stmt)
		w.others(stmt, pc)
		w.assume("broken")
	})
}

// mover says what a statement does to the shared state and to the thread that runs it.
func (w *writer) mover(stmt *template.Stmt) {
	successors := []string{"false"}
	for i, next := range stmt.Next {
		goesThere := apply("=", placeOf("mover", after), w.place(next))
		successors = append(successors, apply("and", goesThere, apply("=", "taken", fmt.Sprint(i == 0 || stmt.Kind != template.Branch))))
	}
	w.assume(apply("or", successors...))
	for _, equation := range w.assignments(stmt, "mover", false) {
		w.assume(equation)
	}
	if stmt.Cond != nil && !stmt.PassiveCond {
		w.assume(apply("=", "taken", w.expr(stmt.Cond, "mover")))
	}
	locked := "locked"
	if stmt.Kind == template.AtomicBegin || stmt.Kind == template.AtomicEnd {
		locked = fmt.Sprint(stmt.Kind == template.AtomicBegin)
	}
	w.assume(apply("=", after.symbol("locked"), apply("and", locked, apply("not", w.absent("mover", after)))))
	w.assume(apply("=", after.symbol("owner"), "mover"))
}

// others says what a statement does to, and asks of, every other thread.
func (w *writer) others(stmt *template.Stmt, pc template.PC) {
	passive := append([]string{"true"}, w.assignments(stmt, "t", true)...)
	if stmt.PassiveCond {
		passive = append(passive, apply("=", "taken", w.expr(stmt.Cond, "t")))
	}
	passiveName, effectName := fmt.Sprintf("passive-%d", pc), fmt.Sprintf("effect-%d", pc)
	w.line("(define-fun %s ((t Thread)) Bool %s)", passiveName, apply("and", passive...))
	effect := apply("and", apply("=", placeOf("t", after), placeOf("t", before)), apply("or", w.absent("t", before), apply(passiveName, "t")))
	if stmt.Kind == template.Spawn {
		// The child may be none of the threads named, which covers a spawn that the bound prevents.
		born := []string{"true", apply("=", placeOf("t", after), w.place(stmt.Child))}
		for v := template.Var(w.NumShared); int(v) < len(w.Vars); v++ {
			born = append(born, apply("=", w.value(v, "t", after), w.value(v, "mover", before)))
		}
		effect = apply("ite", "(= t child)", apply("and", born...), effect)
	}
	w.line("(define-fun %s ((t Thread)) Bool (or (= t mover) %s))", effectName, effect)
	for _, thread := range w.witnesses {
		w.assume(apply(effectName, thread))
	}
	if stmt.PassiveCond {
		w.assume("(distinct imagined mover)")
		w.assume(apply(passiveName, "imagined"))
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
