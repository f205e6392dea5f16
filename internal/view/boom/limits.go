package boom

import (
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// Admit refuses a program of which the protocol cannot speak. It has only Booleans and assertions,
// and VERIFICATION SUCCESSFUL would claim more than that.
func Admit(t *template.Template) error {
	what, pos := beyondProtocol(t)
	if what == "" {
		return nil
	}
	message := "BOOM's command line knows only Boolean variables and assertions, and this program has " + what + `; use "bboom check"`
	return text.ErrorList{{Pos: pos, Message: message}}.In(t.File, t.Source)
}

// beyondProtocol names one such thing, with its place if the template keeps that.
func beyondProtocol(t *template.Template) (what string, pos text.Pos) {
	if t.Net != nil {
		return "the " + t.Net.Kind.Noun() + "s of a net", pos
	}
	if t.Roles != nil {
		return "processes", pos
	}
	for _, variable := range t.Vars {
		switch {
		case variable.Length > 0:
			return "the array " + variable.Declared, pos
		case variable.Type.Kind != template.Bool:
			return "the variable " + variable.Declared + ", which is no Boolean", pos
		}
	}
	for _, stmt := range t.Stmts {
		switch {
		case stmt.Kind == template.Await:
			return "an await", stmt.Pos
		case stmt.Faults != nil:
			return "arithmetic that can fail", stmt.Pos
		}
	}
	switch {
	case len(t.Progress) > 0:
		return "a progress property", t.Progress[0].Pos
	case len(t.Invariants) > 0:
		return "an invariant", t.Invariants[0].Pos
	}
	return "", pos
}
