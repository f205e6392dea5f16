package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// SameEffects returns an error unless a step of a trace claims just what the statement does.
func (s Step) SameEffects(actual Step) error {
	if s.Taken != nil && (actual.Taken == nil || *actual.Taken != *s.Taken) {
		return fmt.Errorf("the statement has no condition that comes out as %t", *s.Taken)
	}
	if (s.Started == nil) != (actual.Started == nil) || s.Started != nil && *s.Started != *actual.Started {
		return errors.New("the trace and the program differ on whether, or which, thread starts here")
	}
	if slices.EqualFunc(s.Changes, actual.Changes, Change.equal) {
		return nil
	}
	if missing, ok := firstMissing(s.Changes, actual.Changes); ok {
		return fmt.Errorf("the statement cannot change %s", missing)
	}
	if missing, ok := firstMissing(actual.Changes, s.Changes); ok {
		return fmt.Errorf("the statement must change %s", missing)
	}
	return nil
}

func (c Change) equal(other Change) bool {
	sameThread := c.Thread == other.Thread || c.Thread != nil && other.Thread != nil && *c.Thread == *other.Thread
	return sameThread && c.Name == other.Name && c.Value == other.Value && c.Datum == other.Datum
}

// firstMissing describes the first of some changes that is not among the others.
func firstMissing(changes, others []Change) (string, bool) {
	present := map[string]bool{}
	for _, c := range others {
		present[c.Describe()] = true
	}
	for _, c := range changes {
		if !present[c.Describe()] {
			return c.Describe(), true
		}
	}
	return "", false
}

// Describe gives "x to 3" or "thread 1's x to 3".
func (c Change) Describe() string {
	if c.Thread == nil {
		return fmt.Sprintf("%s to %s", c.Name, c.Written())
	}
	return fmt.Sprintf("thread %d's %s to %s", *c.Thread, c.Name, c.Written())
}

// Written returns the value as text.
func (c Change) Written() string { return cmp.Or(string(c.Datum), strconv.FormatBool(c.Value)) }
