package story

import (
	"fmt"

	"bboom/internal/base/text"
	"bboom/internal/core/machine"
)

// Finding is what is wrong at the end of a run. It is empty if a step fails, because that step says so itself.
type Finding struct {
	// Title is its kind, such as "Deadlock". If there are Standstills, the last paragraph tells them.
	Title      string
	Paragraphs []Paragraph
	// Property is the invariant or the progress property, if one is broken.
	Property *Quote
	// Standstills has every thread if none can move: in a deadlock, and in a starvation without a loop.
	Standstills []Standstill
	Starvation  *Starvation
}

// Paragraph is a heading, and lines to indent below it.
type Paragraph struct {
	Heading string
	Lines   []string
}

func (f *Finding) add(heading string, lines ...string) {
	f.Paragraphs = append(f.Paragraphs, Paragraph{heading, lines})
}

// Lines returns the paragraphs as plain text.
func (f *Finding) Lines() (lines []string) {
	for _, paragraph := range f.Paragraphs {
		lines = append(lines, paragraph.Heading)
		for _, line := range paragraph.Lines {
			lines = append(lines, "  "+line)
		}
	}
	return lines
}

// Finding explains the finding of a run that has been replayed.
func (t *Teller) Finding(run *machine.Run) (f Finding, err error) {
	end, steps := run.Last, Length(run)
	when := After(steps)
	switch run.Finding.Kind {
	case machine.BrokenInvariant:
		invariant, failure := t.BrokenInvariant(end)
		f.Title, f.Property = "Broken invariant", &Quote{invariant.Pos, text.Printable(invariant.Text)}
		if failure.Fault == "" {
			f.add(fmt.Sprintf("%s, this is false:", when), f.Property.String())
		} else {
			f.add(fmt.Sprintf("%s, this has a range failure:", when), f.Property.String(), failure.Fault)
		}
		f.add("in the state:", t.State(end)...)
	case machine.Deadlock:
		f.Title, f.Standstills = "Deadlock", t.Standstills(Steps(run), end)
		var lines []string
		for _, still := range f.Standstills {
			lines = append(lines, t.Lines(end, still)...)
		}
		f.add(when+", no thread can move:", lines...)
	case machine.Starvation:
		starvation, err := t.starvation(run)
		if err != nil {
			return f, err
		}
		f.Title, f.Starvation, f.Property = "Starvation", &starvation, &starvation.Property
		f.add(t.Who(end, starvation.Starving)+" starves, against the property on "+f.Property.String(), starvation.Claim)
		if starvation.Movers == nil {
			f.Standstills = t.Standstills(Steps(run), end)
			f.add(fmt.Sprintf("%s, %s:", when, starvation.Repeats(steps)), t.fairness(end, starvation)...)
		} else {
			f.add("the loop is fair, because each thread moves in it, or at some point cannot:", t.fairness(end, starvation)...)
		}
	}
	return f, nil
}
