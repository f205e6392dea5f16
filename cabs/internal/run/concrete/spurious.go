package concrete

import (
	"slices"

	"bboom/cabs/internal/program/ir"
)

// conditions follows the condition variables of a run, by address. The model lets any wait end at any time,
// so only a replay can tell whether a signal explains it.
type conditions map[uint64]*condition

type condition struct {
	sleepers []int
	// signals has, for each that no wake-up has used yet, the threads that slept when it was given.
	signals [][]int
}

// remark takes in an event, and returns what the reader of a trace should know of it, or "".
func (all conditions) remark(thread int, kind ir.EventKind, subject uint64) string {
	if kind == ir.FailsToSwap {
		if subject == 1 {
			return "spurious failure of a weak compare-and-swap: the values were equal"
		}
		return ""
	}
	if all[subject] == nil {
		all[subject] = &condition{}
	}
	switch c := all[subject]; kind {
	case ir.Sleeps:
		c.forget(thread)
		c.sleepers = append(c.sleepers, thread)
	case ir.Signals:
		c.signals = append(c.signals, slices.Clone(c.sleepers))
	case ir.Broadcasts:
		for _, sleeper := range c.sleepers {
			c.signals = slices.Insert(c.signals, 0, []int{sleeper})
		}
	case ir.Wakes:
		i := slices.IndexFunc(c.signals, func(to []int) bool { return slices.Contains(to, thread) })
		c.forget(thread)
		if i < 0 {
			return "spurious wake-up: no signal ended this wait"
		}
		c.signals = slices.Delete(c.signals, i, i+1)
	}
	return ""
}

func (c *condition) forget(thread int) {
	isThread := func(other int) bool { return other == thread }
	c.sleepers = slices.DeleteFunc(c.sleepers, isThread)
	for i := range c.signals {
		c.signals[i] = slices.DeleteFunc(c.signals[i], isThread)
	}
}
