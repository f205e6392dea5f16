package views

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// WideData is the bits of data from which a forward search takes a while to count through their values.
const WideData = 10

// WorthInducing reports whether a model has so many values that a forward search may be slow.
func WorthInducing(m *model.Model) bool {
	const manyBits = 16
	bits := symbolic.Bits(m, m.Order)
	return m.Net == nil && (!m.Watched && bits >= manyBits || bits >= WideData && DataBits(m) >= WideData)
}

// largestInduction is the most threads in a view. Wide data makes more too dear.
const largestInduction = 3

// Induce looks for views that prove safety without counting through the values of the data. Unlike [Prove], it
// allows processes and invariants. It returns nil if it finds none, which says nothing about the program.
func Induce(m *model.Model, meter func(int)) *Invariant {
	if in := induce(m, [][]trait{nil}, meter); in != nil {
		return in.invariant()
	}
	return nil
}

// Proof is what is left of an invariant that cannot be written down as views alone.
type Proof struct {
	Size int
	// Reached has the assertions that the views reach, which may be more than the program does.
	Reached map[text.Pos]bool
}

// InduceInContext is Induce with views that also know of some other threads. So it can prove what a condition on
// passive threads prevents, and freedom from deadlock.
func InduceInContext(m *model.Model, meter func(int)) *Proof {
	contexts := [][]trait{traitsOf(m)}
	if len(contexts[0]) > 0 && !m.Checks.Has(report.CheckDeadlock) { // marks are dear, and most conditions need none
		contexts = slices.Insert(contexts, 0, nil)
	}
	if in := induce(m, contexts, meter); in != nil {
		return &Proof{len(in.inside), in.reached}
	}
	return nil
}

// induce tries ever larger views, each with some choices of traits.
func induce(m *model.Model, contexts [][]trait, meter func(int)) *induction {
	blurs := blursOf(m, controlBits)
	for k := leastView(m); k <= largestInduction; k++ {
		for i, traits := range contexts {
			in := newInduction(m, k, traits, meter)
			if in.hasTangle() {
				return nil
			}
			blurs = in.drawOutline(blurs)
			if in.strengthen() && in.confirm() {
				return in
			}
			if in.overgrown() {
				contexts = contexts[:i]
			}
		}
	}
	return nil
}

type induction struct {
	*abstraction
	// start has the initial views, and violating those that are wrong whatever comes next.
	start, violating bdd.Func
	// outline has the views that can occur if the data takes any value after each move.
	outline bdd.Func
	// outlined has the assertions that those views reach.
	outlined map[text.Pos]bool
	// excluded is the part of the outline that is left out of the invariant.
	excluded   bdd.Func
	sharedData bdd.Set
	// swaps exchange the threads in neighbouring slots.
	swaps []bdd.Renaming
	// patience is a number of rounds that lets a fact travel through every bit, but not through every value.
	patience int
}

func newInduction(m *model.Model, k int, traits []trait, meter func(int)) *induction {
	s := symbolic.NewRoomySpace(m, k+1, symbolic.Interleaved, countMarks(m, traits), meter)
	in := &induction{abstraction: newAbstraction(s), patience: 16 + symbolic.Bits(m, m.Order)}
	in.context = newContext(s, traits)
	if len(traits) > 0 {
		in.mostNodes = mostNodesWithMarks
	}
	in.loose = slices.DeleteFunc(slices.Clone(m.Order), func(v template.Var) bool {
		return m.Vars[v].Type.Size() == 1<<circuit.Width(m.Vars[v].Type.Range)
	})
	for _, slot := range in.inside[1:] {
		upper, lower := in.varsOf(slot-1), in.varsOf(slot)
		in.swaps = append(in.swaps, in.NewRenaming(slices.Concat(upper, lower), slices.Concat(lower, upper)))
	}
	in.start = in.And(in.initial(), in.context.atStart())
	return in
}

func (in *induction) hasTangle() bool {
	for i := range in.Model.Points {
		if in.Tangled(&in.Model.Points[i]) {
			return true
		}
	}
	return false
}

// drawOutline searches forwards with the first of some blurs under which that soon ends, and returns them from that one on.
func (in *induction) drawOutline(blurs []blur) []blur {
	const rounds = 8 + 1<<controlBits
	for round := 0; round == 0 || in.views != in.outline && !in.overgrown(); round++ {
		if round == rounds && len(blurs) > 1 {
			round, blurs = 0, blurs[1:]
		}
		if round == 0 {
			blurred := in.bitsOf(blurs[0], in.inside)
			in.restart(in.start, &blurred)
		}
		in.outline = in.views
		in.round()
	}
	in.outlined = in.reached
	shared := blurs[0]
	shared.vars = slices.DeleteFunc(slices.Clone(shared.vars), func(v template.Var) bool { return !in.Model.IsShared(v) })
	in.sharedData = in.bitsOf(shared, in.inside[:1])
	return blurs
}

func (in *induction) bitsOf(b blur, slots []symbolic.Slot) bdd.Set {
	var bits []bdd.Var
	for _, slot := range slots {
		for _, v := range b.vars {
			word := in.Currents(slot, []template.Var{v})
			if b.counters[v] {
				word = word[min(strideBits, len(word)):]
			}
			bits = append(bits, word...)
		}
	}
	return in.NewSet(bits)
}

// confirm checks the invariant by the forward moves of [Prove], so that no proof rests on the way it was found.
func (in *induction) confirm() bool {
	views := in.Diff(in.outline, in.excluded)
	in.restart(views, nil)
	return in.Implies(in.start, views) && in.And(views, in.violating) == bdd.False && in.round() && in.views == views
}
