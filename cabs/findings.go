package cabs

import (
	"slices"

	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/report"
)

// separately is the method of a proof that no one attempt has made.
const separately verify.Method = "a separate proof of each check"

// finding is an outcome that speaks only of some concerns.
type finding struct {
	verify.Outcome
	concerns concerns
}

// findings are about one program and one bound. Where it makes no other difference, the earlier one is shown.
type findings []finding

// open returns the concerns that are not proved.
func (fs findings) open(all concerns) concerns {
	return all.where(func(kind ir.Violation) bool {
		return !slices.ContainsFunc(fs, func(f finding) bool { return f.Verdict == Safe && f.concerns.has(kind) })
	})
}

// outcome returns what the findings say of all concerns together. Each of those needs a finding.
func (fs findings) outcome(all concerns, asked report.Threads) verify.Outcome {
	open := fs.open(all)
	var weakest *finding
	for _, kind := range open {
		if f := fs.furthest(kind); weakest == nil || f.SafeUpTo < weakest.SafeUpTo {
			weakest = f
		}
	}
	switch failed := fs.failure(); {
	case failed != nil && weakest == nil:
		return failed.Above(0, asked)
	case failed != nil:
		return failed.Above(weakest.SafeUpTo, asked)
	case weakest != nil:
		return weakest.Outcome
	}
	return fs.proof(all, asked)
}

// proof is the outcome once no concern is open. The predicates of a part would be no proof of the whole.
func (fs findings) proof(all concerns, asked report.Threads) verify.Outcome {
	o := verify.Outcome{Verdict: Safe, Threads: asked, Method: separately}
	for _, f := range fs {
		switch {
		case f.Verdict != Safe:
		case len(f.concerns) == len(all):
			return f.Outcome
		default:
			o.Rounds, o.Lemmas = o.Rounds+f.Rounds, o.Lemmas+f.Lemmas
			o.Abstracting, o.Checking, o.Refining = o.Abstracting+f.Abstracting, o.Checking+f.Checking, o.Refining+f.Refining
		}
	}
	return o
}

// furthest returns the finding that has proved a concern for the most threads.
func (fs findings) furthest(kind ir.Violation) (best *finding) {
	for i, f := range fs {
		if f.concerns.has(kind) && (best == nil || f.SafeUpTo > best.SafeUpTo) {
			best = &fs[i]
		}
	}
	return best
}

// failure returns the one with the fewest threads, or nil.
func (fs findings) failure() (least *finding) {
	for i, f := range fs {
		if f.Failure != nil && (least == nil || f.Threads < least.Threads) {
			least = &fs[i]
		}
	}
	return least
}
