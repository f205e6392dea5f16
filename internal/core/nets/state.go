package nets

import (
	"fmt"
	"maps"
	"slices"
)

// ThreadID indexes State.Threads.
type ThreadID int

// Nobody fires a rule of a counter system, and an edge that only transfers.
const Nobody ThreadID = -1

// Marking has the tokens of each place that has any.
type Marking map[Place]Count

func (m Marking) add(p Place, n Count) {
	if m[p] += n; m[p] == 0 {
		delete(m, p)
	}
}

// List returns the tokens in the order of their places.
func (m Marking) List() (list []Tokens) {
	for _, p := range slices.Sorted(maps.Keys(m)) {
		list = append(list, Tokens{p, m[p]})
	}
	return list
}

// State is a state of a system. Firing a rule makes a new one.
type State struct {
	Shared  Shared
	Marking Marking
	// Threads has the local state of each thread, in order of creation. A counter system has none.
	Threads []Place
}

// NewState returns the state with these tokens. Threads are numbered in their order.
func (s *System) NewState(shared Shared, tokens []Tokens) *State {
	state := &State{Shared: shared, Marking: Marking{}}
	for _, some := range tokens {
		state.Marking.add(some.Place, some.Count)
		if s.Kind == Threads {
			state.Threads = append(state.Threads, slices.Repeat([]Place{some.Place}, int(some.Count))...)
		}
	}
	return state
}

// Covered returns the first target that a state covers, or nil.
func (s *System) Covered(state *State) *Target {
	for i := range s.Targets {
		if state.Covers(&s.Targets[i]) {
			return &s.Targets[i]
		}
	}
	return nil
}

// Covers reports whether the state is a failure of this kind.
func (state *State) Covers(target *Target) bool {
	return state.Shared == target.Shared && state.has(target.Tokens)
}

func (state *State) has(list []Tokens) bool {
	return !slices.ContainsFunc(list, func(wanted Tokens) bool { return state.Marking[wanted.Place] < wanted.Count })
}

// MayFire is a quick test that a rule must pass before it can fire.
func (state *State) MayFire(r *Rule) bool { return state.Shared == r.From && state.has(r.Takes) }

// Move is a rule, with every choice settled.
type Move struct {
	Rule   *Rule
	Thread ThreadID
	// Choices has where other threads go. One that is not listed stays if it may, and otherwise takes its first way.
	Choices map[ThreadID]Place
}

// Fire returns the state after a move, or says why the move is not possible.
func (s *System) Fire(before *State, move Move) (*State, error) {
	switch {
	case before.Shared != move.Rule.From:
		return nil, fmt.Errorf("the shared state is %d", before.Shared)
	case s.Kind == Threads:
		return before.moveThreads(move)
	case move.Thread != Nobody:
		return nil, fmt.Errorf("a counter system has no thread %d", move.Thread)
	}
	rest, after := maps.Clone(before.Marking), &State{Marking: Marking{}}
	for _, taken := range move.Rule.Takes {
		if rest[taken.Place] < taken.Count {
			return nil, fmt.Errorf("%s is %d, and must be at least %d", s.Name(taken.Place), rest[taken.Place], taken.Count)
		}
		rest.add(taken.Place, -taken.Count)
	}
	for place, count := range rest {
		if ways := move.Rule.Ways(place); len(ways) > 0 {
			place = ways[0].To
		}
		if place != Nowhere {
			after.Marking.add(place, count)
		}
	}
	for _, added := range move.Rule.Adds {
		after.Marking.add(added.Place, added.Count)
		if after.Marking[added.Place] < 0 {
			return nil, fmt.Errorf("%s would go below zero", s.Name(added.Place))
		}
	}
	return after, nil
}

func (state *State) moveThreads(move Move) (*State, error) {
	edge, active := move.Rule, move.Thread
	switch {
	case len(edge.Takes) == 0 && active != Nobody:
		return nil, fmt.Errorf("the edge is no thread's, so thread %d cannot take it", active)
	case len(edge.Takes) == 0:
	case active < 0 || int(active) >= len(state.Threads):
		return nil, fmt.Errorf("there is no thread %d", active)
	case state.Threads[active] != edge.Takes[0].Place:
		return nil, fmt.Errorf("thread %d is in local state %d", active, state.Threads[active])
	}
	after := &State{Shared: edge.To, Marking: maps.Clone(state.Marking), Threads: slices.Clone(state.Threads)}
	send := func(thread ThreadID, to Place) {
		after.Marking.add(after.Threads[thread], -1)
		after.Marking.add(to, 1)
		after.Threads[thread] = to
	}
	for i := 0; i < len(state.Threads) && len(edge.Transfers) > 0; i++ {
		thread, from := ThreadID(i), state.Threads[i]
		ways := edge.Ways(from)
		wanted, listed := move.Choices[thread]
		switch {
		case thread == active || len(ways) == 0:
		case listed && slices.Contains(ways, Transfer{from, wanted}):
			send(thread, wanted)
		case !slices.Contains(ways, Transfer{from, from}):
			send(thread, ways[0].To)
		}
	}
	if active != Nobody {
		send(active, edge.Adds[0].Place)
		for _, born := range edge.Adds[1:] {
			after.Marking.add(born.Place, 1)
			after.Threads = append(after.Threads, born.Place)
		}
	}
	return after, nil
}
