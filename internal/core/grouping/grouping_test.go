package grouping

import (
	"reflect"
	"testing"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

func at(role template.RoleID, pc template.PC, local template.Value) machine.Thread {
	return machine.Thread{Role: role, PC: pc, Locals: []template.Value{local}}
}

func TestEqualThreadsShareACounter(t *testing.T) {
	s := &machine.State{Atomic: 2, Threads: []machine.Thread{
		at(0, template.End, 1), at(0, 1, 1), at(0, 1, 1), at(0, 0, 0), at(0, 1, 1), at(0, template.End, 0), at(1, template.End, 0),
	}}
	if got, want := Of(s), []Counter{{3}, {1, 4}, {2}, {0, 5}, {6}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestKeysIgnoreOnlyTheOrderAndTheLocalsOfEndedThreads(t *testing.T) {
	key := func(shared template.Value, threads ...machine.Thread) string {
		return Key(&machine.State{Shared: []template.Value{shared}, Threads: threads, Atomic: machine.Nobody})
	}
	base := key(0, at(0, 1, 2), at(0, template.End, 0))
	if base != key(0, at(0, template.End, 1), at(0, 1, 2)) {
		t.Error("a permutation has another key")
	}
	for i, other := range []string{
		key(1, at(0, 1, 2), at(0, template.End, 0)),
		key(0, at(0, 2, 2), at(0, template.End, 0)),
		key(0, at(0, 1, 1), at(0, template.End, 0)),
		key(0, at(0, 1, 2), at(1, template.End, 0)),
		key(0, at(0, 1, 2), at(0, 1, 2), at(0, template.End, 0)),
	} {
		if other == base {
			t.Errorf("state %d has the same key", i)
		}
	}
}
