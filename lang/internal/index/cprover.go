package index

import (
	"slices"

	"bboom/internal/core/names"
)

func (r *reader) cproverStatement(ts tokens) {
	first, last := ts.at(0), ts.at(len(ts)-1)
	switch {
	case first.is("decl"):
		r.declaration(ts)
	case first.is("void") || first.is("bool") || first.is("dfs") || last.is("begin") && len(ts) > 1:
		r.procedure(ts)
	case !first.is("sync"):
		r.expression(ts, asValue, r.current())
	}
	if last.is("end") {
		r.closeBlock(last.End)
	}
}

// longestDeclaration is the most bytes of one that is shown whole. Generators list thousands of names.
const longestDeclaration = 100

func (r *reader) declaration(ts tokens) {
	in, kind, lead := r.current(), names.Local, "decl "
	if ts.at(1).is("thread_local") {
		lead += "thread_local "
	} else if in == r.file {
		kind = names.Shared
	}
	for _, t := range ts {
		if !t.isName() {
			continue
		}
		s := r.declare(t, kind, in.owner, t.Span)
		s.Declaration = r.text(ts.span())
		if len(s.Declaration) > longestDeclaration {
			s.Declaration = lead + t.value + " …"
		}
		in.values.add(s)
	}
}

func (r *reader) procedure(head tokens) {
	if head[len(head)-1].is("begin") {
		head = head[:len(head)-1]
	}
	at := slices.IndexFunc(head, token.isName)
	inner := r.routine(head.at(at), names.Procedure, head.span())
	if at >= 0 {
		r.parameters(head.from(at+2), inner, head.span())
	}
}
