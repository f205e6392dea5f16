package oracle

import (
	"testing"

	"bboom/lang"
)

// A verdict hides most faults, so these tests compare whole state graphs.
func TestLoweringKeepsEveryState(t *testing.T) { comparison((*trial).compareGraphs).onPrograms(t) }

func TestLoweringKeepsEveryOutcome(t *testing.T) {
	t.Parallel()
	for seed := range seeds(t, 30) {
		comparison((*trial).compareGraphs).on(t, seed, puzzle(seed))
	}
}

func TestFormatKeepsEveryState(t *testing.T) {
	comparison(func(t *trial) error {
		formatted, err := lang.Format("random.bp", []byte(t.tree.String()))
		if err != nil {
			return err
		}
		t.program, err = lang.Parse("formatted.bp", formatted)
		if err != nil {
			return err
		}
		t.sizes = t.sizes[:min(len(t.sizes), 1)]
		return t.compareGraphs()
	}).onPrograms(t)
}

// The source has wrong constants, and -D puts them right.
func TestReplacedConstantsKeepEveryState(t *testing.T) {
	comparison(func(t *trial) (err error) {
		wrong, right := *t.tree, lang.Constants{}
		if len(wrong.constants) == 0 {
			return nil
		}
		first := wrong.constants[0] // the others may depend on it
		right[first.name] = int64(first.value.number)
		wrong.constants = append([]constant{{first.name, number(100)}}, wrong.constants[1:]...)
		t.program, err = right.Parse("wrong.bp", []byte(wrong.String()))
		if err != nil {
			return err
		}
		t.sizes = t.sizes[:min(len(t.sizes), 1)]
		return t.compareGraphs()
	}).onPrograms(t)
}
