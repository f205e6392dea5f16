package certificate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bboom/bdd"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/views"
)

// defineInvariant writes the two BDDs as functions of bits, and the invariant as their use on a state.
func (w *writer) defineInvariant() {
	w.line("\n; What any %d threads can look like together, while no thread is in an atomic section.", w.invariant.Size)
	w.defineBDD("view", w.invariant.Views)
	w.line("\n; What the owner of an atomic section and any %d other threads can look like together.", w.invariant.Size)
	w.defineBDD("view-with-owner", w.invariant.InAtomic())
	var params, threads []string
	for i := range w.invariant.Size {
		params, threads = append(params, fmt.Sprintf("(t%d Thread)", i+1)), append(threads, fmt.Sprintf("t%d", i+1))
	}
	for _, when := range []moment{before, after} {
		_, bits := w.bits(append([]string{when.symbol("owner")}, threads...), when)
		w.line("\n(define-fun %s (%s) Bool\n  (ite %s\n    (=> %s %s)\n    %s))", when.symbol("invariant"), strings.Join(params, " "),
			when.symbol("locked"), apply("distinct", append([]string{when.symbol("owner")}, threads...)...),
			apply("view-with-owner", bits...), apply("view", bits...))
	}
}

// bits lists the BDD variables, and what each means when the slots hold the given threads.
func (w *writer) bits(threads []string, when moment) (vars []bdd.Var, meanings []string) {
	space := w.invariant.Space
	for _, v := range space.Shared {
		vars, meanings = append(vars, space.Current(views.Outsider, v)), append(meanings, w.value(v, "", when))
	}
	for i, thread := range threads {
		slot := symbolic.Slot(i)
		for bit, v := range slices.Backward(space.PlaceVars(slot)) {
			weight := len(space.PlaceVars(slot)) - 1 - bit
			vars, meanings = append(vars, v), append(meanings, fmt.Sprintf("(= #b1 ((_ extract %d %[1]d) %s))", weight, placeOf(thread, when)))
		}
		for _, v := range space.Locals {
			vars, meanings = append(vars, space.Current(slot, v)), append(meanings, w.value(v, thread, when))
		}
	}
	return vars, meanings
}

// defineBDD binds the nodes of each level in one let, so that nesting is no deeper than the number of variables.
func (w *writer) defineBDD(name string, root bdd.Func) {
	vars, _ := w.bits(make([]string, w.invariant.Size+1), before)
	nodeName := func(f bdd.Func) string {
		if f == bdd.False || f == bdd.True {
			return strconv.FormatBool(f == bdd.True)
		}
		return fmt.Sprintf("n%d", f)
	}
	levels, seen := map[bdd.Var][]string{}, map[bdd.Func]bool{bdd.False: true, bdd.True: true}
	var visit func(f bdd.Func)
	visit = func(f bdd.Func) {
		if !seen[f] {
			seen[f] = true
			top, low, high := w.invariant.Branch(f)
			levels[top] = append(levels[top], fmt.Sprintf("(%s (ite b%d %s %s))", nodeName(f), top, nodeName(high), nodeName(low)))
			visit(low)
			visit(high)
		}
	}
	visit(root)
	params := make([]string, len(vars))
	for i, v := range vars {
		params[i] = fmt.Sprintf("(b%d Bool)", v)
	}
	w.line("(define-fun %s (%s) Bool", name, strings.Join(params, " "))
	for _, v := range slices.Backward(slices.Sorted(slices.Values(vars))) {
		if len(levels[v]) > 0 {
			w.line("  (let (%s)", strings.Join(levels[v], " "))
		}
	}
	w.line("  %s%s)", nodeName(root), strings.Repeat(")", len(levels)))
}
