package machine

import (
	"errors"
	"slices"

	"bboom/internal/base/report"
)

// Player makes moves in place, so that each costs only its changes.
type Player struct {
	machine Machine
	// State is that after the moves so far. Between moves next is equal to it; a constraint reads both.
	State, next *State
}

// Play returns a player in the initial state that the choices select.
func (m Machine) Play(initial Choices) *Player {
	s := m.Start(initial)
	return &Player{m, s, s.Clone()}
}

// Make makes a move, or says why it is not possible. After that the player is of no use.
func (p *Player) Make(move Move) error {
	e, err := p.prepare(move)
	if err == nil {
		e.applyTo(p.State)
	}
	return err
}

// prepare makes a move in next alone.
func (p *Player) prepare(move Move) (e effect, err error) {
	before, after := p.State, p.next
	if err := p.machine.checkRunnable(before, move); err != nil {
		return e, err
	}
	if err := p.machine.execute(before, after, move); err != nil {
		return e, err
	}
	e = effect{mover: move.Thread, atomic: after.Atomic, pc: after.Threads[move.Thread].PC}
	for cell := range p.machine.Written(before, move) {
		if value := after.Value(cell); value != before.Value(cell) {
			e.settings = append(e.settings, setting{cell, value})
		}
	}
	if len(after.Threads) > len(before.Threads) {
		e.starts, e.child = true, after.Threads[len(before.Threads)].PC
	}
	return e, nil
}

// fail checks that a move can fail, which leaves the state as it is.
func (p *Player) fail(move Move) (effect, error) {
	if err := p.machine.checkRunnable(p.State, move); err != nil {
		return effect{}, err
	}
	if p.machine.Failure(p.State, move).Violation == "" {
		return effect{}, errors.New("the last step is not an assertion that can fail, and has no other failure")
	}
	return effect{mover: move.Thread, atomic: p.State.Atomic, pc: p.State.Threads[move.Thread].PC}, nil
}

// recorder makes a run a move at a time.
type recorder struct {
	Run
	player *Player
}

func (r *recorder) begin(initial Choices) {
	r.Initial, r.player = initial, r.Play(initial)
	r.First, r.Last = r.player.State.Clone(), r.player.State
}

func (r *recorder) reserve(moves int) {
	r.Moves, r.effects = slices.Grow(r.Moves, moves), slices.Grow(r.effects, moves)
}

// add makes a move and describes it.
func (r *recorder) add(move Move, failing bool) (report.Step, error) {
	attempt, after := r.player.prepare, r.player.next
	if failing {
		attempt, after = r.player.fail, r.Last
	}
	e, err := attempt(move)
	if err != nil {
		return report.Step{}, err
	}
	step := r.describe(r.Last, move, after, e.settings)
	e.applyTo(r.Last)
	r.Moves, r.effects = append(r.Moves, move), append(r.effects, e)
	return step, nil
}
