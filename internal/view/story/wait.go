package story

import (
	"fmt"
	"iter"
	"slices"

	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Wait is an await at which a thread's way stops. If it comes from a macro, its place is that of the call.
type Wait struct {
	Quote
	Causes []Cause
}

// Cause is one fact on which an await depends.
type Cause struct {
	Fact string
	// Step is the number of the one that made it so, or 0 if no one step did.
	Step int
	// Origin says that in words, or is empty.
	Origin string
}

func (c Cause) String() string { return joined(", ", c.Fact, c.Origin) }

// waits explains the awaits at which a thread stops in a state, to which the past steps led.
func (t *Teller) waits(past iter.Seq2[int, Step], s *machine.State, thread machine.ThreadID, awaits []template.PC) (waits []Wait) {
	for _, pc := range awaits {
		stmt := &t.Stmts[pc]
		quote := Literal(stmt).Cut(QuoteWidth)
		if call := stmt.Call; call != nil {
			quote = Quote{call.Pos, quote.Text + ", in " + Cut(text.Printable(call.Text), QuoteWidth)}
		}
		waits = append(waits, Wait{quote, t.causes(past, s, t.Approach(s, thread, pc), thread, stmt.Cond)})
	}
	return waits
}

// causes reads a condition in the state at, which differs from s if an atomic section assigns before it awaits.
func (t *Teller) causes(past iter.Seq2[int, Step], s, at *machine.State, thread machine.ThreadID, cond *template.Expr) (causes []Cause) {
	const mostTraced = 8 // more cells are told together, and without their past
	fact := func(words string) { causes = append(causes, Cause{Fact: words}) }
	reading := t.Reading(cond, at, thread)
	var own, others []machine.Cell
	for _, cell := range reading.Cells {
		if cell.Thread == machine.Nobody || cell.Thread == thread {
			own = append(own, cell)
		} else {
			others = append(others, cell)
		}
	}
	for _, cells := range [][]machine.Cell{own, others} {
		if len(cells) > mostTraced {
			fact(t.Values(at, cells, thread))
			continue
		}
		for _, cell := range cells {
			cause := Cause{Fact: t.Values(at, []machine.Cell{cell}, thread), Origin: "as its own atomic block would set it"}
			if at.Value(cell) == s.Value(cell) {
				cause.Step, cause.Origin = t.origin(past, cell)
			}
			causes = append(causes, cause)
		}
	}
	for _, region := range reading.Regions {
		if there := otherThreads(at, thread, region.Has); there != nil {
			fact(fmt.Sprintf("at %s: %s", region.Name, t.Who(at, there...)))
		} else {
			fact("no other thread is at " + region.Name)
		}
	}
	if reading.Counts && len(others) == 0 && reading.Regions == nil {
		fact(fmt.Sprintf("other threads that have not ended: %d", len(otherThreads(at, thread, func(template.PC) bool { return true }))))
	}
	return causes
}

// origin finds the last step that changed a cell.
func (t *Teller) origin(past iter.Seq2[int, Step], cell machine.Cell) (number int, words string) {
	words = "as at the start"
	for i, step := range past {
		if int(cell.Thread) >= len(step.Before().Threads) || step.Before().Value(cell) != step.After().Value(cell) {
			number, words = i+1, fmt.Sprintf("set by %s in step %d", t.Who(step.Before(), step.Thread()), i+1)
		}
	}
	return number, words
}

// otherThreads lists the live threads but one that stand at certain statements.
func otherThreads(s *machine.State, but machine.ThreadID, at func(template.PC) bool) (threads []machine.ThreadID) {
	for id, thread := range s.Threads {
		if machine.ThreadID(id) != but && thread.Live() && at(thread.PC) {
			threads = append(threads, machine.ThreadID(id))
		}
	}
	return threads
}

// Standstill is why some equal threads have no step.
type Standstill struct {
	Threads []machine.ThreadID
	// Reason completes a sentence about one of them. If that says that it waits, Waits says where.
	Reason string
	Waits  []Wait
}

// Facts lists what the awaits depend on, each fact once.
func (s Standstill) Facts() string {
	var facts []string
	for _, wait := range s.Waits {
		for _, cause := range wait.Causes {
			if !slices.Contains(facts, cause.Fact) {
				facts = append(facts, cause.Fact)
			}
		}
	}
	return joined("; ", facts...)
}

// Standstill explains why equal threads have no step in a state, to which the past steps led.
func (t *Teller) Standstill(past iter.Seq2[int, Step], s *machine.State, threads []machine.ThreadID) Standstill {
	still, thread := Standstill{Threads: threads}, threads[0]
	if !s.Threads[thread].Live() {
		still.Reason = "has ended"
		return still
	}
	stmt := t.Stmt(s, thread)
	place := t.Quote(stmt).Cut(QuoteWidth).String()
	switch prospect := t.Prospect(s, thread); {
	case prospect.Waits():
		still.Reason, still.Waits = "waits", t.waits(past, s, thread, prospect.Awaits)
		if stmt.MayRest {
			still.Reason = "waits at an end label"
		}
	case prospect.Held:
		still.Reason = "is held by an assumption or a constraint on " + place
	case prospect.Fails:
		still.Reason = "can only fail on " + place
	default:
		still.Reason = "cannot get to the end of the atomic section on " + place
	}
	return still
}

// Standstills explains a state in which no thread has a step.
func (t *Teller) Standstills(past iter.Seq2[int, Step], s *machine.State) (all []Standstill) {
	for _, group := range Groups(s) {
		all = append(all, t.Standstill(past, s, group))
	}
	return all
}

// Lines tells a standstill, with the causes indented.
func (t *Teller) Lines(s *machine.State, still Standstill) (lines []string) {
	who := t.Who(s, still.Threads...)
	if len(still.Threads) > 1 {
		who = "each of " + who
	}
	if still.Waits == nil {
		return []string{who + " " + still.Reason}
	}
	opening := who + " " + still.Reason + " on "
	for _, wait := range still.Waits {
		lines, opening = append(lines, opening+wait.String()), "  or on "
		for _, cause := range wait.Causes {
			lines = append(lines, "    "+cause.String())
		}
	}
	return lines
}
