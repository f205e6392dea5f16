package netting

import (
	"iter"
	"slices"

	"bboom/counter/internal/petri"
	"bboom/internal/core/template"
)

// effect is what the broadcasts of a move, so far, do to a passive thread.
type effect struct {
	// earlier is that of all but the last, which ran at the stage at.
	earlier *effect
	at      *stage
	// serial counts the effects from 1, and length the broadcasts of this one.
	serial, length int

	// used is whether a move ends with it. Then moves follows the kinds that have been reached.
	used     bool
	moves    []petri.Move
	transfer *petri.Transfer
}

// effectKey has a broadcast's point and the values that it reads of the sender and the shared variables.
type effectKey struct {
	earlier *effect
	inputs  string
}

// broadcast adds a stage's last step to its effect, and goes on.
func (b *builder) broadcast(to *stage) {
	from := to.before
	c := b.scene(from.held, from.locals)
	inputs := []template.Value{template.Value(from.point)}
	for _, a := range b.Points[from.point].Assignments {
		a.Value.Reads(func(ref template.Ref) {
			if a.Target.Passive && !ref.Passive {
				inputs = append(inputs, c.Read(ref))
			}
		})
	}
	key := effectKey{from.effect, string(appendValues(nil, inputs))}
	if b.effects[key] == nil {
		e := &effect{earlier: from.effect, at: from, serial: len(b.effects) + 1, length: 1}
		if e.earlier != nil {
			e.length += e.earlier.length
		}
		b.effects[key] = e
	}
	to.effect = b.effects[key]
	if len(to.children) > 0 || to.effect.length > mostRepeats { // a transfer would miss the children
		b.err = errTooTangled
	}
	b.arrive(to)
}

// outcomes yields what the last broadcast of an effect can make of a kind, with the values that follow its assignments.
func (s *space) outcomes(e *effect, kind petri.Place) iter.Seq2[petri.Place, []template.Value] {
	return func(yield func(petri.Place, []template.Value) bool) {
		p, standing := &s.Points[e.at.point], &s.Points[s.places[kind].point]
		c := s.scene(e.at.held, e.at.locals)
		c.passive = kind
		locals := slices.Clone(s.places[kind].values)
		for written := range s.combinations(c.options(p, true)) {
			for i, a := range p.Assignments {
				if a.Target.Passive {
					locals[int(a.Target.Var)-s.NumShared] = written[i]
				}
			}
			// The locals of other processes are dead, and so forgotten.
			if !yield(s.kind(standing.ID, locals), written) {
				return
			}
		}
	}
}

// targets lists what all the broadcasts of an effect, which may be nil, can make of a kind.
func (s *space) targets(e *effect, kind petri.Place) (targets []petri.Place) {
	if e == nil {
		return []petri.Place{kind}
	}
	for _, between := range s.targets(e.earlier, kind) {
		for to := range s.outcomes(e, between) {
			targets = append(targets, to)
		}
	}
	slices.Sort(targets)
	return slices.Compact(targets)
}

// spreadEffects applies every effect to the kinds that are new to it.
func (b *builder) spreadEffects() {
	for _, e := range b.used {
		for len(e.moves) < len(b.kinds) && b.err == nil {
			from := b.kinds[len(e.moves)]
			targets := b.targets(e, from)
			e.moves = append(e.moves, petri.Move{From: from, To: targets})
			if b.Template.Net != nil { // the work is in proportion to the file
				b.effort += len(targets)
			}
			for _, to := range targets {
				b.reach(to)
			}
		}
	}
}

// proxy is a place that stands for threads which rest in some kinds. A transfer that would move one of them empties it.
type proxy struct {
	place petri.Place
	kinds []petri.Place
}

func (b *builder) newProxy(kinds []petri.Place) petri.Place {
	place := b.newPlace(noComponent)
	b.proxies = append(b.proxies, proxy{place, kinds})
	return place
}

func (b *builder) attachTransfers() {
	for _, e := range b.used {
		e.transfer = petri.NewTransfer(e.moves)
		moves := slices.Clip(e.transfer.Moves())
		for _, p := range b.proxies {
			if slices.ContainsFunc(p.kinds, func(kind petri.Place) bool { return !e.transfer.Keeps(kind) }) {
				moves = append(moves, petri.Move{From: p.place})
			}
		}
		e.transfer, e.moves = petri.NewTransfer(moves), nil
	}
	for i, from := range b.origins {
		if from.act == move && from.stage.effect != nil {
			b.rules[i].Transfer = from.stage.effect.transfer
		}
	}
}
