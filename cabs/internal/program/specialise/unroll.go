package specialise

import (
	"context"
	"encoding/binary"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Limits on unrolling. A variable that would pass one is left to the predicates.
const (
	maxCopies   = 33   // of one node
	maxGrowth   = 4000 // nodes, besides twice those of the source
	maxAttempts = 32
)

// unroll copies each node for each combination of known values of the steering variables.
func (d draft) unroll(ctx context.Context) (changed bool) {
	live, err := d.LivenessWithin(ctx)
	if err != nil {
		return false
	}
	u := unroller{draft: d, live: live, fixed: d.neverWritten(), texts: d.findTexts()}
	u.followed = d.steering(u.lookedUp())
	u.liveAt, u.dropped = map[*ir.Node][]int{}, make([]bool, len(u.followed))
	for range maxAttempts {
		if !slices.Contains(u.dropped, false) || ctx.Err() != nil {
			break
		}
		entry, crowded := u.attempt(ctx)
		if crowded == nil {
			d.Entry = entry
			d.Index(d.Vars)
			return u.folded
		}
		u.dropped[u.mostVaried(crowded)] = true
	}
	return false
}

func (d draft) neverWritten() map[*term.Term]*term.Term {
	fixed := map[*term.Term]*term.Term{}
	for _, v := range d.Vars {
		if v.Class != ir.Input {
			fixed[v.Term] = v.Init
		}
	}
	for _, n := range d.Nodes {
		for _, a := range n.Assigns {
			delete(fixed, a.Var)
		}
	}
	return fixed
}

// lookedUp returns the variables that get their values from arrays which never change, such as the characters of a literal, or from texts.
func (u *unroller) lookedUp() (found []*term.Term) {
	uses := map[*term.Term][]*term.Term{}
	for _, n := range u.Nodes {
		for _, a := range n.Assigns {
			for _, v := range term.Vars(a.Value) {
				uses[v] = append(uses[v], a.Var)
			}
		}
	}
	seen := map[*term.Term]bool{}
	var work []*term.Term
	for _, v := range u.Vars {
		if v.Term.Sort().Array && (u.fixed[v.Term] != nil || u.texts.arrays[v.Term]) {
			work = append(work, uses[v.Term]...)
		}
	}
	for ; len(work) > 0; work = work[1:] {
		if v := work[0]; !seen[v] && !v.Sort().Array && u.Var(v).Class == ir.Local {
			seen[v], found, work = true, append(found, v), append(work, uses[v]...)
		}
	}
	return found
}

// steering returns the locals that decide some roots, an index, a pointer's target, or how often a Spawn runs.
func (d draft) steering(roots []*term.Term) []*term.Term {
	before := d.Predecessors()
	spawns := d.Where(func(n *ir.Node) bool { return n.Kind == ir.Spawn })
	ahead := d.Closure(spawns, next)
	behind := d.Closure(spawns, func(n *ir.Node) []*ir.Node { return before[n.ID] })
	sources := map[*term.Term][]*term.Term{}
	for _, n := range d.Nodes {
		if n.Kind == ir.Step && ahead[n.ID] && behind[n.ID] {
			roots = append(roots, n.Cond)
		}
		for _, a := range n.Assigns {
			sources[a.Var] = append(sources[a.Var], a.Value)
		}
		for _, a := range n.Accesses {
			if a.First != nil {
				roots = append(roots, a.First)
			}
		}
		term.Walk(func(t *term.Term) bool {
			roots = append(roots, d.selector(t)...)
			return true
		}, n.Terms()...)
	}
	var followed []*term.Term
	seen := map[*term.Term]bool{}
	for work := term.Vars(roots...); len(work) > 0; work = work[1:] {
		if v := work[0]; !seen[v] && d.Var(v).Class == ir.Local && !v.Sort().Array {
			seen[v], followed = true, append(followed, v)
			work = append(work, term.Vars(sources[v]...)...)
		}
	}
	return followed
}

// selector returns the index or the pointer that a term chooses by, if any.
func (d draft) selector(t *term.Term) []*term.Term {
	switch t.Op() {
	case term.OpSelect, term.OpStore:
		return t.Args()[1:2]
	case term.OpEq:
		if t.Arg(1).IsConst() {
			if _, isAddress := d.NameAddress(t.Arg(1).Uint()); isAddress || t.Arg(0).Op() == term.OpMul { // an offset
				return t.Args()[:1]
			}
		}
	}
	return nil
}

type unroller struct {
	draft
	live     *ir.Liveness
	fixed    map[*term.Term]*term.Term
	texts    *texts
	followed []*term.Term
	dropped  []bool             // by place in followed
	liveAt   map[*ir.Node][]int // memoises liveFollowed

	copies map[*ir.Node]map[string]*variant
	queue  []*variant
	folded bool // some variable was replaced by its value
}

// variant is the copy of a node for some known values.
type variant struct {
	original *ir.Node
	known    map[*term.Term]*term.Term
	node     *ir.Node
}

// attempt returns the new entry, or else the node with too many copies.
func (u *unroller) attempt(ctx context.Context) (entry, crowded *ir.Node) {
	u.copies, u.queue, u.folded = map[*ir.Node]map[string]*variant{}, nil, false
	entry = u.variant(u.Entry, func(v *term.Term) *term.Term { return u.Var(v).Init })
	crowded = u.Entry
	for built := 0; len(u.queue) > 0; built++ {
		v := u.queue[0]
		u.queue = u.queue[1:]
		if len(u.copies[v.original]) > len(u.copies[crowded]) {
			crowded = v.original
		}
		if len(u.copies[crowded]) > maxCopies || built > 2*len(u.Nodes)+maxGrowth || ctx.Err() != nil {
			return nil, crowded
		}
		u.build(v)
	}
	return entry, nil
}

// liveFollowed returns the places of the followed variables that are live at a node: few, in a large program.
func (u *unroller) liveFollowed(n *ir.Node) []int {
	live, known := u.liveAt[n]
	if !known {
		for i, v := range u.followed {
			if u.live.Before(n, v) {
				live = append(live, i)
			}
		}
		u.liveAt[n] = live
	}
	return live
}

func (u *unroller) variant(n *ir.Node, valueOf func(*term.Term) *term.Term) *ir.Node {
	known := map[*term.Term]*term.Term{}
	var key []byte
	for _, i := range u.liveFollowed(n) {
		if u.dropped[i] {
			continue
		}
		v := u.followed[i]
		if value := valueOf(v); value.IsConst() {
			known[v] = value
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(i)), value.Uint())
		}
	}
	if u.copies[n] == nil {
		u.copies[n] = map[string]*variant{}
	}
	v := u.copies[n][string(key)]
	if v == nil {
		v = &variant{n, known, new(*n)}
		u.copies[n][string(key)], u.queue = v, append(u.queue, v)
	}
	return v.node
}

func (u *unroller) build(v *variant) {
	n := v.node
	u.folded = u.folded || len(v.known) > 0
	var substitute func(*term.Term) *term.Term
	substitute = term.Rewriter(func(t *term.Term) *term.Term {
		switch {
		case v.known[t] != nil:
			return v.known[t]
		case t.Op() == term.OpSelect && u.fixed[t.Arg(0)] != nil && substitute(t.Arg(1)).IsConst(): // a table, or a string
			return term.Select(u.fixed[t.Arg(0)], substitute(t.Arg(1)))
		case t.Op() == term.OpSelect && u.texts.arrays[t.Arg(0)] && substitute(t.Arg(1)).IsConst():
			return u.texts.at(v.original, t.Arg(0), substitute(t.Arg(1)))
		case t.Sort().Array:
			return nil
		}
		return u.fixed[t]
	})
	n.Rewrite(substitute)
	if n.Kind == ir.Step && n.Cond == term.False {
		*n = ir.Node{Kind: ir.Branch, Place: n.Place}
		return
	}
	after := func(variable *term.Term) *term.Term { return substitute(v.original.ValueOf(variable)) }
	n.Next = nil
	for _, to := range v.original.Next {
		if n.Kind != ir.Branch || to.Kind != ir.Step || substitute(to.Cond) != term.False {
			n.Next = append(n.Next, u.variant(to, after))
		}
	}
	if n.Child != nil {
		n.Child = u.variant(n.Child, after)
	}
}

// mostVaried returns the place of the followed variable that has most values at a node; of equals, the one furthest from a use.
func (u *unroller) mostVaried(n *ir.Node) (worst int) {
	most := 0
	for i, v := range u.followed {
		values := map[*term.Term]bool{}
		for _, c := range u.copies[n] {
			values[c.known[v]] = true
		}
		if len(values) >= most && !u.dropped[i] {
			worst, most = i, len(values)
		}
	}
	return worst
}
