package lower

import (
	"fmt"
	"slices"

	"bboom/internal/base/text"
	"bboom/lang/internal/syntax"
)

const (
	// mostUnread keeps a generated program's other warnings in sight.
	mostUnread = 10
	// unreadComparisons bounds the pairs of names that the search for near misses looks at.
	unreadComparisons = 200_000
)

// unread is a variable that no expression mentions.
type unread struct {
	*syntax.Decl
	nearMiss string
}

// unread warns of the variables that are never read, because a misspelt "x = 1;" after the declarations declares one.
// In the CPROVER dialect no slip declares a variable, and generators leave many unread, so it has no such warnings.
func (l *lowerer) unread() (warnings text.ErrorList) {
	if l.file.Dialect == syntax.CProver {
		return nil
	}
	var known []string
	var bare, others []unread
	for _, v := range slices.Backward(l.variables) { // the later a declaration, the likelier it was meant as a statement
		switch {
		case v.read:
			known = append(known, v.Text)
		case v.decl.Bare:
			bare = append(bare, unread{Decl: v.decl})
		default:
			others = append(others, unread{Decl: v.decl})
		}
	}
	all := nearMissesFirst(slices.Concat(bare, others), known)
	listed := all[:min(len(all), mostUnread)]
	slices.SortFunc(listed, func(a, b unread) int { return a.Pos.Compare(b.Pos) })
	for _, u := range listed {
		warnings = append(warnings, &text.Error{Pos: u.Pos, Message: u.message()})
	}
	if rest := all[len(listed):]; len(rest) > 0 {
		message := fmt.Sprintf("%s never read, with %s", rest[0].subject(), text.Count(len(rest)-1, "other variable"))
		if len(rest) == 1 {
			message = rest[0].message()
		}
		warnings = append(warnings, &text.Error{Pos: rest[0].Pos, Message: message})
	}
	return warnings
}

func nearMissesFirst(all []unread, known []string) []unread {
	var near, far []unread
	comparisons, characters := 0, 0
	for _, u := range all {
		length := min(len(u.Text), text.LongestSuggestion)
		comparisons, characters = comparisons+len(known), characters+len(known)*length*length
		if comparisons <= unreadComparisons && characters <= spellingBudget {
			u.nearMiss = text.Suggest(u.Text, known)
		}
		if u.nearMiss != "" {
			near = append(near, u)
		} else {
			far = append(far, u)
		}
	}
	return append(near, far...)
}

func (u unread) subject() string { return fmt.Sprintf("%.*q is", text.LongestSuggestion, u.Text) }

func (u unread) message() string {
	if u.Bare && u.nearMiss != "" {
		return u.subject() + " never read, and this declares it (an assignment here needs a label)" + u.nearMiss
	}
	return u.subject() + " never read" + u.nearMiss
}
