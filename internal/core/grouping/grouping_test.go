package grouping

import (
	"slices"
	"testing"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/lang"
)

func TestEqualThreadsShareACounter(t *testing.T) {
	program, err := lang.Parse("p.bp", []byte("shared s = 1; local b = 0;\nskip; skip;"))
	if err != nil {
		t.Fatal(err)
	}
	at := func(pc template.PC, b bool) machine.Thread {
		return machine.Thread{PC: pc, Locals: []template.Value{template.Truth(b)}}
	}
	s := &machine.State{Shared: []template.Value{1}, Atomic: 2, Threads: []machine.Thread{
		at(template.End, true), at(1, true), at(1, true), at(0, false), at(1, true), at(template.End, false),
	}}
	want := []string{"s=1", "1 × line 2  b=0", "2 × line 2:7  b=1", "1 × line 2:7 (atomic)  b=1", "2 × ended"}
	if got := Lines(template.Of(program), s); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
