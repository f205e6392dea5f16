package certificate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bboom/bdd"
	"bboom/counter/internal/counts/capped"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

const censusArgument = `; The function "kind" sorts the live threads into kinds, and n0, n1, ... count the threads of each.
; The invariant bounds those counts. A step takes the mover out of its kind and puts it, and any
; child, into another. A broadcast also sends m3-5 passive threads from kind 3 to kind 5, and so on;
; it can send any only if some thread, t3-5, may make that change. Its place it cannot change.

(set-logic ALL)`

// censusWriter writes the parts of a certificate that are about counts of threads.
type censusWriter struct {
	*writer
	census *capped.Census
	// kinds has the numbers of the census's kinds, and then that of all other threads.
	kinds []int
}

// WriteCensus returns the certificate for a proof by counting in a model that is not merged.
func WriteCensus(census *capped.Census) []byte {
	w := &censusWriter{writer: newWriter(census.Space), census: census}
	for kind := range len(census.Kinds) + 1 {
		w.kinds = append(w.kinds, kind)
	}
	for _, when := range []moment{before, after} {
		w.defineKind(when)
	}
	w.initiation()
	w.premise()
	w.flows()
	return w.finish(censusArgument, w.others)
}

func counter(kind int, when moment) string { return when.symbol("n" + strconv.Itoa(kind)) }

func isOfKind(thread string, kind int, when moment) string {
	return apply("=", apply(when.symbol("kind"), thread), strconv.Itoa(kind))
}

// oneIf counts a thread if it is of a kind. An absent thread is of none.
func oneIf(thread string, kind int, when moment) string {
	return apply("ite", isOfKind(thread, kind, when), "1", "0")
}

func sum(terms []string) string { return apply("+", append([]string{"0", "0"}, terms...)...) }

// function writes a BDD over one thread's variables.
func (w *censusWriter) function(f bdd.Func, thread string, when moment) string {
	meanings := map[bdd.Var]string{}
	for _, v := range w.space.Model.Order {
		meanings[w.space.Current(0, v)] = w.value(v, thread, when)
	}
	return w.formula(f, func(v bdd.Var) string { return meanings[v] })
}

func (w *censusWriter) defineKind(when moment) {
	w.line("\n(define-fun %s ((t Thread)) Int\n  (ite %s (- 1)", when.symbol("kind"), w.absent("t", when))
	owns := apply("and", when.symbol("locked"), apply("=", "t", when.symbol("owner")))
	for i, kind := range w.census.Kinds {
		p := &w.space.Model.Points[kind.Point]
		here := apply("and", apply("=", placeOf("t", when), w.place(p.PC)), apply("=", owns, strconv.FormatBool(p.Atomic)))
		w.line("  (ite (and %s %s) %d", here, w.function(kind.Values, "t", when), i)
	}
	w.line("  %d%s))", len(w.census.Kinds), strings.Repeat(")", len(w.census.Kinds)))
	for _, kind := range w.kinds {
		w.line("(declare-const %s Int) (assert (>= %[1]s 0))", counter(kind, when))
	}
	w.define(when.symbol("invariant"), "The invariant.", func() {
		regions := []string{"false"}
		for _, region := range w.census.Regions {
			regions = append(regions, "\n    "+w.region(region, when))
		}
		w.assume(apply("=", counter(len(w.census.Kinds), when), "0"))
		w.assume(apply("or", regions...))
	})
}

func (w *censusWriter) region(r capped.Region, when moment) string {
	parts := []string{w.function(r.Shared, "", when), apply("=", when.symbol("locked"), strconv.FormatBool(r.Locked))}
	for _, limit := range r.Limits {
		var terms []string
		for _, kind := range limit.Kinds {
			terms = append(terms, counter(int(kind), when))
		}
		switch {
		case limit.Lower:
			parts = append(parts, apply(">=", sum(terms), strconv.Itoa(limit.Threads)))
		case limit.Threads == 0: // solvers do far better with one bound for each count than with sums
			for _, term := range terms {
				parts = append(parts, apply("<=", term, "0"))
			}
		default:
			parts = append(parts, apply("<=", sum(terms), strconv.Itoa(limit.Threads)))
		}
	}
	return apply("and", parts...)
}

func (w *censusWriter) initiation() {
	w.obligation("The invariant holds initially, when any kind that has threads has one that is as threads start.", func() {
		w.assumeInitialShared()
		var all []string
		for _, kind := range w.kinds {
			first := "first" + strconv.Itoa(kind)
			w.line("(declare-const %s Thread)", first)
			w.assume(apply("=>", apply(">", counter(kind, before), "0"), apply("and", isOfKind(first, kind, before), w.starting(first))))
			all = append(all, counter(kind, before))
		}
		if w.OneStarts && w.Entry != template.End {
			w.assume(apply("=", sum(all), "1"))
		}
		w.assume("(not invariant)")
	})
}

func (w *censusWriter) premise() {
	w.definePremise(func() {
		w.assume("invariant")
		for _, kind := range w.kinds {
			w.assume(apply(">=", counter(kind, before), oneIf("mover", kind, before)))
		}
	}, after.symbol("invariant"))
}

// changes lists the pairs of kinds between which a broadcast may send a thread.
func (w *censusWriter) changes() (pairs [][2]int) {
	pointOf := func(kind int) model.PointID {
		if kind == len(w.census.Kinds) {
			return model.Ended
		}
		return w.census.Kinds[kind].Point
	}
	for _, from := range w.kinds {
		for _, to := range w.kinds {
			if ends := []model.PointID{pointOf(from), pointOf(to)}; ends[0] == ends[1] || slices.Contains(ends, model.Ended) {
				pairs = append(pairs, [2]int{from, to})
			}
		}
	}
	return pairs
}

// flows defines how the counts change when passive threads keep their kinds, and when they may not.
func (w *censusWriter) flows() {
	w.line("(declare-const born Bool)")
	leaving, arriving := map[int][]string{}, map[int][]string{}
	for _, pair := range w.changes() {
		moved := fmt.Sprintf("m%d-%d", pair[0], pair[1])
		w.line("(declare-const %s Int) (assert (>= %[1]s 0)) (declare-const t%s Thread)", moved, moved[1:])
		leaving[pair[0]], arriving[pair[1]] = append(leaving[pair[0]], moved), append(arriving[pair[1]], moved)
	}
	passive := func(kind int) string { return apply("-", counter(kind, before), oneIf("mover", kind, before)) }
	total := func(kind int, passive ...string) string {
		child := apply("ite", "born", oneIf("child", kind, after), "0")
		return apply("=", counter(kind, after), sum(append(passive, oneIf("mover", kind, after), child)))
	}
	w.define("passive-stay", "The counts after a step that leaves passive threads alone.", func() {
		for _, kind := range w.kinds {
			w.assume(total(kind, passive(kind)))
		}
	})
	w.define("passive-move", "The counts after a step that concerns them.", func() {
		for _, kind := range w.kinds {
			w.assume(apply("=", passive(kind), sum(leaving[kind])))
			w.assume(total(kind, arriving[kind]...))
		}
	})
}

func (w *censusWriter) others(stmt *template.Stmt, passive string) {
	if stmt.Kind == template.Spawn {
		w.assume(apply("=>", "born", w.born(stmt, "child")))
	} else {
		w.assume("(not born)")
	}
	if !stmt.Broadcasts() && !stmt.PassiveCond {
		w.assume("passive-stay")
		return
	}
	w.assume("passive-move")
	for _, pair := range w.changes() {
		t := fmt.Sprintf("t%d-%d", pair[0], pair[1])
		example := apply("and", apply("distinct", t, "mover"), isOfKind(t, pair[0], before), isOfKind(t, pair[1], after), stays(t), apply(passive, t))
		w.assume(apply("=>", apply(">", "m"+t[1:], "0"), example))
	}
}
