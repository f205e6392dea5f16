package netlower

import (
	"slices"

	"bboom/internal/core/nets"
	"bboom/internal/core/template"
)

var (
	stateRef   = template.Ref{Var: 0}
	placeRef   = template.Ref{Var: 1}
	passiveRef = template.Ref{Var: 1, Passive: true}
)

// placing is one of the two ways to say where a thread is.
type placing struct {
	// roleAt returns a role with just what makes its threads start in a place.
	roleAt func(spot) template.Role
	// passiveAt says that the passive thread is in a place.
	passiveAt func(spot) *template.Expr
}

func read(ref template.Ref) *template.Expr { return &template.Expr{Op: template.Read, Ref: ref} }

func equals(ref template.Ref, v template.Value) *template.Expr {
	return template.Apply(template.Equal, read(ref), template.Constant(v))
}

// uses has, for each value of a variable, the test for it and the assignment of it.
// Statements share these, and they are allocated at once, because a file may have 100,000 edges.
type uses []struct {
	constant, test template.Expr
	operands       [2]*template.Expr
	assignment     [1]template.Assignment
}

func usesOf(ref template.Ref, values template.Value) uses {
	all, variable := make(uses, values), read(ref)
	for v := range all {
		use := &all[v]
		use.constant = template.Expr{Op: template.Number, Number: template.Value(v)}
		use.operands = [2]*template.Expr{variable, &use.constant}
		use.test = template.Expr{Op: template.Equal, Args: use.operands[:]}
		use.assignment[0] = template.Assignment{Target: ref, Value: &use.constant}
	}
	return all
}

// blocked keeps a thread that has no edge alive, so that it still counts.
func blocked(pc template.PC) template.Stmt {
	return template.Stmt{Kind: template.Assume, Cond: template.Apply(template.False), Next: []template.PC{pc}}
}

// span lists the statements from first up to end.
func span(first, end template.PC) []template.PC {
	list := make([]template.PC, end-first)
	for i := range list {
		list[i] = first + template.PC(i)
	}
	return list
}

// open writes the statement at which threads stand that have so many links, unless that is the one link. It returns where the links go.
func open(t *template.Template, pc template.PC, links int) template.PC {
	switch links {
	case 0:
		t.Stmts[pc] = blocked(pc)
	case 1:
		return pc
	default:
		t.Stmts[pc] = template.Stmt{Kind: template.Either, Flat: true, Next: span(pc+1, pc+1+template.PC(links))}
	}
	return pc + 1
}

// placeEither gives an either the position of its first branch, for the comments of an exported model.
func placeEither(t *template.Template, pc template.PC) {
	if stmt := &t.Stmts[pc]; stmt.Kind == template.Either {
		stmt.Pos = t.Stmts[stmt.Next[0]].Pos
	}
}

// room is how many statements open and the links take.
func room(links int) template.PC {
	if links == 1 {
		return 1
	}
	return template.PC(links) + 1
}

func (l *lowerer) placeByStatement(t *template.Template) placing {
	spots := l.driver + 1
	links, entries := make([]int, spots), make([]template.PC, spots+1)
	for i := range l.links {
		links[l.links[i].source]++
	}
	for at, count := range links {
		entries[at+1] = entries[at] + room(count)
	}
	t.Stmts = make([]template.Stmt, entries[spots])
	free, state := make([]template.PC, spots), usesOf(stateRef, l.values)
	for at, count := range links {
		free[at] = open(t, entries[at], count)
	}
	for _, k := range l.links {
		stmt := &t.Stmts[free[k.source]]
		free[k.source]++
		stmt.Kind, stmt.Pos, stmt.Text = template.Assign, k.rule.Pos, k.rule.Text
		stmt.Cond, stmt.Assignments, stmt.Next = &state[k.from].test, state[k.to].assignment[:], entries[k.goal:k.goal+1:k.goal+1]
	}
	for _, entry := range entries[:spots] {
		placeEither(t, entry)
	}
	regions := map[spot]*template.Expr{}
	return placing{
		roleAt: func(at spot) template.Role { return template.Role{Entry: entries[at]} },
		passiveAt: func(at spot) *template.Expr {
			if regions[at] == nil {
				regions[at] = &template.Expr{Op: template.At, Ref: template.Ref{Passive: true}, Number: template.Value(len(t.Regions))}
				t.Regions = append(t.Regions, template.Region{Name: l.Name(l.places.own[at]), Stmts: span(entries[at], entries[at+1])})
			}
			return regions[at]
		},
	}
}

func (l *lowerer) placeByLocal(t *template.Template) placing {
	t.Stmts = make([]template.Stmt, room(len(l.links)))
	first, again := open(t, 0, len(l.links)), []template.PC{0}
	state, place, passive := usesOf(stateRef, l.values), usesOf(placeRef, l.driver+1), usesOf(passiveRef, l.driver+1)
	for i, k := range l.links {
		assignments := slices.Concat(state[k.to].assignment[:], place[k.goal].assignment[:])
		if k.transfers {
			assignments = append(assignments, template.Assignment{Target: passiveRef, Value: l.transferred(k.rule.Transfers, passive)})
		}
		t.Stmts[first+template.PC(i)] = template.Stmt{
			Kind: template.Assign, Pos: k.rule.Pos, Text: k.rule.Text, Next: again,
			Cond: template.Apply(template.And, &state[k.from].test, &place[k.source].test), Assignments: assignments,
		}
	}
	placeEither(t, 0)
	return placing{
		roleAt: func(at spot) template.Role {
			return template.Role{Inits: map[template.Var]template.Range{placeRef.Var: template.Only(at)}}
		},
		passiveAt: func(at spot) *template.Expr { return &passive[at].test },
	}
}

// transferred is a passive thread's new place, as a search tree: an edge may have hundreds of pairs.
func (l *lowerer) transferred(transfers []nets.Transfer, passive uses) *template.Expr {
	current, rule := read(passiveRef), nets.Rule{Transfers: transfers}
	if only := transfers[0].From; only == transfers[len(transfers)-1].From {
		return template.Apply(template.Ite, &passive[l.places.of(only)].test, l.oneOf(transfers), current)
	}
	pivot := transfers[len(transfers)/2].From
	if pivot == transfers[0].From {
		pivot = transfers[len(rule.Ways(pivot))].From
	}
	below := slices.IndexFunc(transfers, func(t nets.Transfer) bool { return t.From == pivot })
	isBelow := template.Apply(template.Less, current, template.Constant(l.places.of(pivot)))
	return template.Apply(template.Ite, isBelow, l.transferred(transfers[:below], passive), l.transferred(transfers[below:], passive))
}

// oneOf is the goal of any of some transfers.
func (l *lowerer) oneOf(ways []nets.Transfer) *template.Expr {
	switch half := len(ways) / 2; {
	case half > 0:
		return template.Apply(template.Ite, template.Apply(template.Star), l.oneOf(ways[:half]), l.oneOf(ways[half:]))
	case ways[0].To == nets.Nowhere:
		return template.Constant(l.reserve)
	}
	return template.Constant(l.places.of(ways[0].To))
}
