package census

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// role is main, or the threads that another role starts in one piece of code.
type role struct {
	parent   *role
	origin   *flow.Edge
	stations []*station // the first is where its threads begin
	starters []*step

	// followed says that there is at most one such thread, whose station and locals
	// are part of the global state. The threads of other roles are a crowd, and are counted.
	followed bool

	own   func(*term.Term) *term.Term // gives the template's locals this role's names
	other func(*term.Term) *term.Term // turns those into the names in a second thread
	names map[*term.Term]bool

	identity *term.Term // see joins.go, for these three
	cursors  []cursor
	legacy   []cursor
}

// station is a location in the code of one role.
type station struct {
	*flow.Location
	role    *role
	number  int
	ended   bool // the thread has told those that join it
	parked  bool // the thread may have stopped here for the check for deadlock
	steps   []*step
	reaches []*station // memoises onward

	locals []*quantity
	count  *quantity // in a crowd
}

// silent reports whether there is nothing to know of a thread here but that it exists.
func (s *station) silent() bool { return len(s.Out) == 0 && len(s.locals) == 0 }

// Limits on the size of a question, and on the combinations of the stations of followed threads.
const (
	maxStations     = 300
	maxCombinations = 200
)

// cast finds the roles and their stations, and reports whether they are few enough.
func (m *model) cast() bool {
	entry := m.graph.Entry
	if m.graph.Replicated { // as if a main started them
		entry = new(flow.Location)
		entry.Out = []*flow.Edge{{From: entry, To: entry, Child: m.graph.Entry}}
	}
	m.addRole(nil, nil, entry)
	for i := 0; i < len(m.stations); i++ {
		if len(m.stations) > maxStations {
			return false
		}
		from := m.stations[i]
		for _, e := range from.Out {
			s := &step{edge: e, from: from}
			if !e.Fails() {
				s.to = m.stationAt(from.role, e.To, from.ended || m.endedNumber(e) != nil)
				s.to.parked = s.to.parked || s.edge.Origin.Runs(parks)
			}
			if e.Child != nil {
				child := m.roleStartedBy(from.role, e)
				s.child, child.starters = child.stations[0], append(child.starters, s)
			}
			from.steps, m.steps = append(from.steps, s), append(m.steps, s)
		}
	}
	m.chooseFollowed()
	return true
}

func (m *model) addRole(parent *role, origin *flow.Edge, entry *flow.Location) *role {
	r, prefix := &role{parent: parent, origin: origin, names: map[*term.Term]bool{}}, fmt.Sprint(len(m.roles), " ")
	r.own = term.Rewriter(func(t *term.Term) *term.Term {
		if !m.graph.IsLocal(t) {
			return nil
		}
		return r.declare(t.Renamed(prefix + t.Name()))
	})
	r.other = term.Rewriter(func(t *term.Term) *term.Term {
		if !r.names[t] {
			return nil
		}
		return flow.Passive(t)
	})
	m.roles = append(m.roles, r)
	m.stationAt(r, entry, false)
	return r
}

func (r *role) declare(local *term.Term) *term.Term {
	r.names[local] = true
	return local
}

// ghost returns a new local that holds an index or a thread's number.
func (r *role) ghost(name string, width int) *term.Term {
	return r.declare(term.Var(fmt.Sprint(name, " of ", r.stations[0].number), term.Bits(width), false))
}

// roleStartedBy gives threads that start their like, at once or through others, no role of their own.
func (m *model) roleStartedBy(parent *role, e *flow.Edge) *role {
	for r := parent; r != nil; r = r.parent {
		if r.origin == e {
			return r
		}
	}
	alike := slices.DeleteFunc(m.graph.Edges(), func(other *flow.Edge) bool { return other.Child != e.Child })
	i := slices.IndexFunc(m.roles, func(r *role) bool {
		return r.parent == parent && (r.origin == e || len(alike) > m.maxApart() && slices.Contains(alike, r.origin))
	})
	if i >= 0 {
		return m.roles[i]
	}
	return m.addRole(parent, e, e.Child)
}

// maxApart is the most edges that start threads in the same code, and still get a role each.
func (m *model) maxApart() int {
	if m.detail == finest {
		return 4
	}
	return 2
}

func (m *model) stationAt(r *role, l *flow.Location, ended bool) *station {
	if i := slices.IndexFunc(r.stations, func(s *station) bool { return s.Location == l && s.ended == ended }); i >= 0 {
		return r.stations[i]
	}
	s := &station{Location: l, role: r, number: len(m.stations), ended: ended}
	r.stations, m.stations = append(r.stations, s), append(m.stations, s)
	return s
}

// chooseFollowed prefers the threads that start others, since only a followed thread can be known to have joined them.
func (m *model) chooseFollowed() {
	combinations := 1
	for _, parents := range []bool{true, false} {
		for _, r := range m.roles {
			if r.followed || r.spawns() != parents && r.parent != nil || !r.single() {
				continue
			}
			if r.parent == nil || combinations*len(r.stations) <= maxCombinations {
				r.followed, m.followed = true, append(m.followed, r)
				combinations *= len(r.stations)
			}
		}
	}
	for _, s := range m.stations {
		if !s.role.followed {
			m.crowd = append(m.crowd, s)
		}
	}
}

func (r *role) steps() []*step {
	var steps []*step
	for _, s := range r.stations {
		steps = append(steps, s.steps...)
	}
	return steps
}

func (r *role) spawns() bool {
	return slices.ContainsFunc(r.steps(), func(s *step) bool { return s.child != nil })
}

// writes takes a variable by the role's name for it.
func (r *role) writes(variable *term.Term) bool {
	return slices.ContainsFunc(r.steps(), func(s *step) bool {
		return slices.ContainsFunc(s.edge.Assigns, func(a ir.Assign) bool { return r.own(a.Var) == variable })
	})
}

func (r *role) single() bool {
	return r.parent == nil || len(r.starters) == 1 && !slices.Contains(r.starters[0].to.onward(), r.starters[0].from) && r.parent.single()
}

// onward returns the stations to which a thread can come from here, this one included.
func (s *station) onward() []*station {
	if s.reaches == nil {
		s.reaches = []*station{s}
		for i := 0; i < len(s.reaches); i++ {
			for _, next := range s.reaches[i].steps {
				if next.to != nil && !slices.Contains(s.reaches, next.to) {
					s.reaches = append(s.reaches, next.to)
				}
			}
		}
	}
	return s.reaches
}
