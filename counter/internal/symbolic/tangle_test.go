package symbolic

import (
	"fmt"
	"strings"
	"testing"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

const tangleWidth = 101

// matches says that x is a permutation of y.
func matches(stride int) string {
	parts := make([]string, tangleWidth)
	for i := range parts {
		parts[i] = fmt.Sprintf("x%d == y%d", i, i*stride%tangleWidth)
	}
	return "(" + strings.Join(parts, " && ") + ")"
}

func TestATangledAssertionIsJudgedWithinTheStates(t *testing.T) {
	source := ""
	for i := range tangleWidth {
		source += fmt.Sprintf("shared x%d = *, y%[1]d = *;\n", i)
	}
	source += "1: assert " + matches(1) + " || " + matches(7) + " || " + matches(19) + ";"
	s := newSpace(t, source, model.Unreduced, Interleaved)
	if !s.Tangled(&s.Model.Points[0]) {
		t.Fatal("the assertion is not tangled")
	}
	// ones is the state in which just the named variables are 1.
	ones := func(wanted func(name string) bool) bdd.Func {
		values := map[bdd.Var]bool{}
		for v := range template.Var(len(s.Model.Vars)) {
			values[s.Current(0, v)] = wanted(s.Model.Vars[v].Name)
		}
		return s.CubeOf(s.Currents(0, s.Shared), values)
	}
	pair := func(x, y string) bdd.Func { return ones(func(name string) bool { return name == x || name == y }) }
	passing, failing := s.Any([]bdd.Func{pair("", ""), pair("x2", "y2"), pair("x2", "y14"), pair("x2", "y38")}), pair("x2", "y3")
	failures := func(states bdd.Func) bdd.Func { return slotCourse{space: s}.Failing(&s.Model.Points[0], states) }
	if failures(passing) != bdd.False {
		t.Error("a state fails that matches a permutation")
	}
	if failures(bdd.True) == bdd.False {
		t.Error("no state at all fails")
	}
	// Among these a sample nearly always passes.
	for i := range tangleWidth {
		passing = s.Or(passing, pair(fmt.Sprint("x", i), fmt.Sprint("y", i)))
	}
	if failures(s.Or(passing, failing)) != failing {
		t.Error("the one failing state is not what is found")
	}
}
