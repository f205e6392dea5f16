package libc

import (
	"testing"

	"bboom/cabs/internal/front/ctype"
)

// A model that the index misses would silently count as a function without a body.
func TestEveryModelIsFoundByItsNameAndNoHelperIs(t *testing.T) {
	for _, model := range []*ctype.Model{ctype.LP64, ctype.ILP32} {
		l := New(model)
		for _, p := range parts {
			unit := l.read(p)
			for name := range unit.Linked {
				if s := unit.Exported(name); s != nil && l.Definition(name) != s {
					t.Errorf("%s of %s is not found", name, p.files)
				}
			}
		}
		if l.Definition("now") != nil || l.Definition("printf") != nil || l.Definition("strlen") == nil {
			t.Error("a static function or a declaration is taken for a model, or a model is not")
		}
	}
}

func TestAnUnknownNameReadsNothing(t *testing.T) {
	if l := New(ctype.LP64); l.Definition("spin_lock") != nil || len(l.units) > 0 {
		t.Errorf("%d parts were read", len(l.units))
	}
}
