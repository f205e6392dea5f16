package certificate

import (
	"fmt"

	"bboom/internal/core/template"
)

// initial says that the variables from begin to end have values with which they can start.
func (w *writer) initial(thread string, begin, end int) string {
	equations := []string{"true", "true"}
	for v := template.Var(begin); int(v) < end; v++ {
		if init := w.Vars[v].Init; init.Size() == 1 {
			equations = append(equations, apply("=", w.value(v, thread, before), fmt.Sprint(init.Min == 1)))
		}
	}
	return apply("and", equations...)
}

func (w *writer) assumeInitialShared() {
	w.assume("(not locked)")
	w.assume(w.initial("", 0, w.NumShared))
}

// starting says that a thread is as threads start.
func (w *writer) starting(thread string) string {
	return apply("and", apply("=", placeOf(thread, before), w.place(w.Entry)), w.initial(thread, w.NumShared, len(w.Vars)))
}

// definePremise names what every step may assume, and the failure of its conclusion.
func (w *writer) definePremise(assumeInvariant func(), conclusion string) {
	w.define("premise", "The invariant holds before the step, and no other thread's atomic section shuts out the mover.", func() {
		w.assume("(=> locked (= owner mover))")
		w.assume(w.absent("child", before))
		assumeInvariant()
	})
	w.define("broken", "The invariant fails after the step.", func() { w.assume(apply("not", conclusion)) })
}

func (w *writer) statement(pc template.PC, others func(stmt *template.Stmt, passive string)) {
	stmt := &w.Stmts[pc]
	title := titleOf(stmt.Pos, stmt.Text)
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
		others(stmt, w.passive(stmt, pc))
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

// passive defines what a statement does to, and asks of, a passive thread, and returns the predicate's name.
func (w *writer) passive(stmt *template.Stmt, pc template.PC) string {
	name, parts := fmt.Sprintf("passive-%d", pc), append([]string{"true", "true"}, w.assignments(stmt, "t", true)...)
	if stmt.PassiveCond {
		parts = append(parts, apply("=", "taken", w.expr(stmt.Cond, "t")))
		w.assume(apply("and", "(distinct imagined mover)", apply(name, "imagined")))
	}
	w.line("(define-fun %s ((t Thread)) Bool %s)", name, apply("and", parts...))
	return name
}

func stays(thread string) string { return apply("=", placeOf(thread, after), placeOf(thread, before)) }

// born says that a thread is the child that a statement starts.
func (w *writer) born(stmt *template.Stmt, thread string) string {
	parts := []string{"true", apply("=", placeOf(thread, after), w.place(stmt.Child))}
	for v := template.Var(w.NumShared); int(v) < len(w.Vars); v++ {
		parts = append(parts, apply("=", w.value(v, thread, after), w.value(v, "mover", before)))
	}
	return apply("and", parts...)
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

// expr translates an expression that is evaluated for a thread, and declares its stars.
func (w *writer) expr(e *template.Expr, thread string) string {
	if e.Op == template.Read {
		if !e.Ref.Passive {
			thread = "mover"
		}
		return w.value(e.Ref.Var, thread, moment(e.Ref.Primed))
	}
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = w.expr(arg, thread)
	}
	return connective(e.Op, args, func() string { return w.star(thread) })
}

func (w *writer) star(thread string) string {
	w.stars++
	w.line("(declare-fun star%d (Thread) Bool)", w.stars)
	return fmt.Sprintf("(star%d %s)", w.stars, thread)
}
