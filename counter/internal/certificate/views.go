package certificate

import (
	"fmt"
	"slices"
	"strings"

	"bboom/bdd"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/views"
	"bboom/internal/core/template"
)

const viewsArgument = `; The invariant is that (invariant t1 ... t%d) holds for all distinct threads. It is denied for
; arbitrary distinct threads w1 ... w%[1]d, any of which may be the mover or its child. What holds for
; all threads (the invariant, and the effect of a step) is assumed only for the few that are named,
; which can only weaken the premise. A spare thread is an absent one that is none of the others.

(set-logic QF_UFBV)`

// viewsWriter writes the parts of a certificate that are about groups of a few threads.
type viewsWriter struct {
	*writer
	witnesses []string
}

// WriteViews returns the certificate for the views of a model that is not merged.
func WriteViews(invariant *views.Invariant) []byte {
	w := &viewsWriter{writer: newWriter(invariant.Space)}
	for i := range invariant.Size {
		w.witnesses = append(w.witnesses, fmt.Sprintf("w%d", i+1))
		w.line("(declare-const %s Thread)", w.witnesses[i])
	}
	w.line("(declare-const spare Thread)\n(assert %s)", apply("distinct", append([]string{"spare"}, w.witnesses...)...))
	w.line("\n; What any %d threads can look like together, while no thread is in an atomic section.", invariant.Size)
	w.defineView("view", invariant.Views)
	w.line("\n; What the owner of an atomic section and any %d other threads can look like together.", invariant.Size)
	w.defineView("view-with-owner", invariant.InAtomic())
	w.defineInvariant()
	w.initiation()
	w.premise()
	return w.finish(fmt.Sprintf(viewsArgument, invariant.Size), w.others)
}

func (w *viewsWriter) defineView(name string, f bdd.Func) {
	bit := func(v bdd.Var) string { return fmt.Sprintf("b%d", v) }
	vars, _ := w.bits(make([]string, len(w.witnesses)+1), before)
	params := make([]string, len(vars))
	for i, v := range vars {
		params[i] = apply(bit(v), "Bool")
	}
	w.line("(define-fun %s (%s) Bool\n  %s)", name, strings.Join(params, " "), w.formula(f, bit))
}

func (w *viewsWriter) defineInvariant() {
	var params, threads []string
	for i := range w.witnesses {
		params, threads = append(params, fmt.Sprintf("(t%d Thread)", i+1)), append(threads, fmt.Sprintf("t%d", i+1))
	}
	for _, when := range []moment{before, after} {
		withOwner := append([]string{when.symbol("owner")}, threads...)
		_, bits := w.bits(withOwner, when)
		w.line("\n(define-fun %s (%s) Bool\n  (ite %s\n    (=> %s %s)\n    %s))", when.symbol("invariant"), strings.Join(params, " "),
			when.symbol("locked"), apply("distinct", withOwner...), apply("view-with-owner", bits...), apply("view", bits...))
	}
}

// bits lists the BDD variables, and what each means when the slots hold the given threads.
func (w *viewsWriter) bits(threads []string, when moment) (vars []bdd.Var, meanings []string) {
	for _, v := range w.space.Shared {
		vars, meanings = append(vars, w.space.Current(views.Outsider, v)), append(meanings, w.value(v, "", when))
	}
	for i, thread := range threads {
		slot := symbolic.Slot(i)
		for bit, v := range slices.Backward(w.space.PlaceVars(slot)) {
			weight := w.space.Model.PlaceBits - 1 - bit
			vars, meanings = append(vars, v), append(meanings, fmt.Sprintf("(= #b1 ((_ extract %d %[1]d) %s))", weight, placeOf(thread, when)))
		}
		for _, v := range w.space.Locals {
			vars, meanings = append(vars, w.space.Current(slot, v)), append(meanings, w.value(v, thread, when))
		}
	}
	return vars, meanings
}

func (w *viewsWriter) initiation() {
	w.obligation("The invariant holds initially.", func() {
		w.assumeInitialShared()
		for i, thread := range w.witnesses {
			w.assume(apply("or", w.absent(thread, before), w.starting(thread)))
			for _, other := range w.witnesses[:i] {
				if w.OneStarts {
					w.assume(apply("or", w.absent(thread, before), w.absent(other, before)))
				}
			}
		}
		w.assume(apply("not", apply("invariant", w.witnesses...)))
	})
}

func (w *viewsWriter) premise() {
	w.definePremise(func() {
		w.assume(apply("and", "(distinct mover child spare)", w.absent("spare", before)))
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
	}, apply(after.symbol("invariant"), w.witnesses...))
}

func (w *viewsWriter) others(stmt *template.Stmt, passive string) {
	for _, t := range w.witnesses {
		effect := apply("and", stays(t), apply("or", w.absent(t, before), apply(passive, t)))
		if stmt.Kind == template.Spawn {
			// The child may be none of the threads named, which covers a spawn that the bound prevents.
			effect = apply("ite", apply("=", t, "child"), w.born(stmt, t), effect)
		}
		w.assume(apply("or", apply("=", t, "mover"), effect))
	}
}
