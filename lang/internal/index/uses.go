package index

import "bboom/internal/core/names"

// sense is what the place of a name asks for. Senses form sets, since a macro can use one argument in several.
type sense uint8

const (
	asValue sense = 1 << iota
	asConstant
	asPassive
	asCallee
	asType
	// asTarget is the label of a goto, and asPlace that of an "at".
	asTarget
	asPlace
	// asNewLabel is a macro's parameter that labels a statement.
	asNewLabel

	asLabel = asTarget | asPlace | asNewLabel
)

// use is a name that is not declared where it stands.
type use struct {
	token
	scope *scope
	// sense is, for an argument, not known until all macros are.
	sense    sense
	argument *argument
}

func (r *reader) use(name token, as sense, in *scope) {
	r.uses = append(r.uses, use{token: name, sense: as, scope: in})
}

// expression notes the uses in any tokens that declare nothing but the variables of quantifiers.
func (r *reader) expression(ts tokens, plain sense, outer *scope) {
	nest, jumps := nesting{{scope: outer}}, false
	for i, t := range ts {
		before, in := ts.at(i-1), nest.top().scope
		jumps = t.is("goto") || jumps && (t.isLabel() || t.is(","))
		switch {
		case jumps && t.isLabel():
			r.use(t, asTarget, in)
		case before.is("at") && t.isLabel():
			r.use(t, asPlace, in)
		case !t.isName():
			r.follow(&nest, t)
		case before.is("forall") || before.is("exists"):
			variable := r.declare(t, names.Bound, in.owner, names.Span{Start: before.Start, End: t.End})
			nest = append(nest, level{opener: quantifierRange, scope: in, variable: variable})
		case before.is("call") || r.index.Dialect == names.CProver && ts.at(i+1).is("("):
			r.use(t, asCallee, in)
		case before.is("[") && !before.afterOperand && r.index.Dialect == names.Broadcast:
			r.use(t, asPassive, in)
		case nest.top().opener == quantifierRange:
			r.use(t, asConstant, in)
		default:
			r.use(t, plain, in)
		}
	}
}

// opener is what a part of an expression lies in.
type opener uint8

const (
	bracket opener = iota
	question
	quantifierRange
	quantifierBody
)

type level struct {
	opener opener
	scope  *scope
	// variable is that of a quantifier, which its range does not see.
	variable *names.Symbol
}

// nesting starts with a level that is never left.
type nesting []level

func (n nesting) top() *level { return &n[len(n)-1] }

func (n *nesting) pop() { *n = (*n)[:max(len(*n)-1, 1)] }

// leaveBodies ends the quantifiers that have reached as far right as they can.
func (n *nesting) leaveBodies() {
	for n.top().opener == quantifierBody {
		n.pop()
	}
}

// follow takes in a token that is no name.
func (r *reader) follow(n *nesting, t token) {
	switch {
	case t.is("(") || t.is("["):
		*n = append(*n, level{opener: bracket, scope: n.top().scope})
	case t.is("?"):
		*n = append(*n, level{opener: question, scope: n.top().scope})
	case t.is(")") || t.is("]"):
		for n.top().opener != bracket {
			n.pop()
		}
		n.pop()
	case t.is(",") || t.is("..") || t.is("constrain") || t.is("leadsto"):
		n.leaveBodies()
	case t.is(":"):
		n.leaveBodies()
		switch top := n.top(); top.opener {
		case question:
			n.pop()
		case quantifierRange:
			top.opener, top.scope = quantifierBody, top.scope.nested()
			top.scope.values.add(top.variable)
			top.variable.Whole.End = t.Start
			top.variable.Declaration = r.text(top.variable.Whole)
		}
	}
}
