package index

import (
	"bboom/internal/core/names"
)

type macros struct {
	signatures map[*names.Symbol][]*names.Symbol
	// calls has, by the name of a macro, the scope of each call.
	calls map[string][]*scope
	// callers remembers the processes that reach a macro.
	callers map[*names.Symbol]map[*names.Symbol]bool
}

func newMacros() macros {
	return macros{
		signatures: map[*names.Symbol][]*names.Symbol{}, calls: map[string][]*scope{},
		callers: map[*names.Symbol]map[*names.Symbol]bool{},
	}
}

// argument marks a name that starts an argument of a macro, which may make it a label or a passive thread's variable.
type argument struct {
	macro    string
	position int
	call     names.Span
}

// macroParameter returns the one that a name means, or nil.
func (r *reader) macroParameter(name string, in *scope) *names.Symbol {
	if in.owner == nil || in.owner.Kind != names.Macro {
		return nil
	}
	if found := lexical(name, in); found != nil && found[0].Kind == names.Parameter {
		return found[0]
	}
	return nil
}

// receiver returns the parameter that takes an argument, or nil.
func (r *reader) receiver(a *argument) *names.Symbol {
	if found := r.callees[a.macro]; found != nil && a.position < len(r.signatures[found[0]]) {
		return r.signatures[found[0]][a.position]
	}
	return nil
}

// parameterSenses returns how each parameter is used, by its own macro and by those that it is passed on to.
func (r *reader) parameterSenses() map[*names.Symbol]sense {
	senses := map[*names.Symbol]sense{}
	passers := map[*names.Symbol][]*names.Symbol{}
	var grown []*names.Symbol
	add := func(parameter *names.Symbol, as sense) {
		if as&^senses[parameter] != 0 {
			senses[parameter] |= as
			grown = append(grown, parameter)
		}
	}
	for _, u := range r.uses {
		switch parameter := r.macroParameter(u.value, u.scope); {
		case parameter == nil || u.sense == asCallee:
		case u.argument == nil:
			add(parameter, u.sense)
		default:
			receiver := r.receiver(u.argument)
			passers[receiver] = append(passers[receiver], parameter)
		}
	}
	for i := 0; i < len(grown); i++ {
		for _, passer := range passers[grown[i]] {
			add(passer, senses[grown[i]])
		}
	}
	return senses
}

// placeArguments gives each argument its sense, and declares those that label a statement.
func (r *reader) placeArguments() {
	senses := r.parameterSenses()
	for i := range r.uses {
		u := &r.uses[i]
		if u.argument == nil {
			continue
		}
		u.sense = senses[r.receiver(u.argument)]
		if u.sense == 0 {
			u.sense = asValue
		}
		if u.sense&asNewLabel != 0 && r.macroParameter(u.value, u.scope) == nil {
			call := u.argument.call
			label := &names.Symbol{Name: u.value, Kind: names.Label, Span: u.Span, Whole: call, Owner: u.scope.owner, Declaration: r.text(call)}
			r.index.Symbols = append(r.index.Symbols, label)
			r.addLabel(label, u.scope)
		}
	}
}

// outwards visits a scope and those around it, which for a macro are the scopes of its calls.
// It goes no further from one for which visit returns false.
func (r *reader) outwards(from *scope, visit func(*scope) bool) {
	seen := map[*scope]bool{nil: true}
	for queue := []*scope{from}; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		if seen[s] {
			continue
		}
		seen[s] = true
		switch {
		case !visit(s):
		case s.isMacro():
			queue = append(queue, r.calls[s.owner.Name]...)
		case s.outer != r.file || s.owner == nil:
			queue = append(queue, s.outer)
		}
	}
}

// processesAround returns those in which the text of a scope can run.
func (r *reader) processesAround(in *scope) map[*names.Symbol]bool {
	processes, known := r.callers[in.owner]
	if !known {
		processes = map[*names.Symbol]bool{}
		r.outwards(in, func(s *scope) bool {
			if s.owner != nil && s.owner.Kind == names.Process {
				processes[s.owner] = true
			}
			return true
		})
		r.callers[in.owner] = processes
	}
	return processes
}
