package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// subject is a family of which one value is followed wherever it goes.
type subject struct {
	*family
	chosen  *term.Term   // a prophecy; never a null pointer
	home    *term.Term   // a prophecy of the lock under which that is first stored, or nil
	objects []*term.Term // the addresses in no site that its pointers are compared with
}

// maxSubjects allows for an item, the node that carries it, and the cell of a table that has that.
const maxSubjects = 3

func (d *draft) choose(f *family) *subject {
	s := &subject{family: f, chosen: d.prophesy(f, "chosen")}
	d.subjects = append(d.subjects, s)
	d.findObjects(s)
	if slices.ContainsFunc(d.traced, func(t *tracedArray) bool { return t.locked && t.family == f }) {
		s.home = d.prophesy(d.locks, "home")
	}
	return s
}

// subjectOf returns nil unless a carrier is of a subject.
func (d *draft) subjectOf(carrier *term.Term) *subject {
	if i := slices.IndexFunc(d.subjects, func(s *subject) bool { return s.family == d.families.of[carrier] }); i >= 0 {
		return d.subjects[i]
	}
	return nil
}

// isAddress reports whether a variable is a chosen pointer.
func (d *draft) isAddress(v *term.Term) bool {
	return slices.ContainsFunc(d.subjects, func(s *subject) bool { return s.chosen == v && s.blocks != nil })
}

// container returns a family without a position by which the arrays that hold a subject are indexed, or nil.
func (d *draft) container(s *subject) *family {
	for _, t := range d.traced {
		if f := d.families.of[indicesOf(t.Term)]; t.family == s.family && d.positions[f] == nil && len(d.subjects) < maxSubjects {
			return f
		}
	}
	return nil
}

// chooseContainers follows the cell into which the chosen value is first stored too, such as the node that carries an item.
// Whoever has that node to itself then has the item to itself.
func (d *draft) chooseContainers(s *subject) {
	for f := d.container(s); f != nil; f = d.container(s) {
		container := d.choose(f)
		for _, t := range d.traced {
			if t.family == s.family && d.families.of[indicesOf(t.Term)] == f {
				d.foretellCell(container.chosen, s, t)
			}
		}
		d.chooseContainers(container)
	}
}

func (d *draft) foretellCell(prophecy *term.Term, s *subject, t *tracedArray) {
	for _, e := range d.Edges() {
		for _, w := range t.writes[e] {
			if w.index != nil && !w.blank {
				place := term.Resize(w.index, prophecy.Width(), false)
				counts := term.And(w.when, d.isChosen(s, t, w.element), term.Not(d.families.of[indicesOf(t.Term)].isNull(place)))
				d.foretell(prophecy, e, counts, place)
			}
		}
	}
}

func (d *draft) isChosen(s *subject, t *tracedArray, element *term.Term) *term.Term {
	return term.And(term.Not(s.isNull(element)), term.Eq(d.families.key(s.family, element, t.Term), s.chosen))
}

// isContainer reports whether a term has the prophecy of a subject other than the focus.
func (d *draft) isContainer(t *term.Term) bool {
	return len(d.subjects) > 1 && slices.ContainsFunc(d.subjects[1:], func(s *subject) bool { return slices.Contains(d.VarsOf(t), s.chosen) })
}
