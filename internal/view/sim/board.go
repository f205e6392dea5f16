package sim

import (
	"errors"
	"slices"

	"bboom/internal/core/machine"
	"bboom/internal/view/story"
)

// Board is the state after a script, for a page to show. Every string is plain text.
type Board struct {
	Population string `json:"population"`
	// Starts asks for the variables that are declared with no value.
	Starts  []Prompt  `json:"starts,omitempty"`
	Past    []Past    `json:"past,omitempty"`
	Shared  []Binding `json:"shared,omitempty"`
	Threads []Seat    `json:"threads"`
	// With a Finding, no thread can be moved.
	Finding *Finding `json:"finding,omitempty"`
	// Prompts has what the script's last turn has yet to answer, and Refusal says why it cannot be taken.
	// With either, the board stands before that turn.
	Prompts []Prompt `json:"prompts,omitempty"`
	Refusal string   `json:"refusal,omitempty"`
}

// Finding is what is wrong. It leaves to the seats where the threads stand, and what they wait for.
type Finding struct {
	Title string   `json:"title"`
	Lines []string `json:"lines"`
}

// Past is a step that was taken.
type Past struct {
	Thread    machine.ThreadID `json:"thread"`
	Who       string           `json:"who"`
	Line      int              `json:"line"`
	Statement string           `json:"statement"`
	Effects   string           `json:"effects,omitempty"`
}

// Binding is a variable or an array with its value, as in "k=2".
type Binding struct {
	Text string `json:"text"`
	// Changed is whether the last step changed it.
	Changed bool `json:"changed,omitempty"`
}

// Outlook is what a thread would do if it were moved.
type Outlook string

// The outlooks. The first three are of a thread that can be.
const (
	Ready   Outlook = "ready"
	Chooses Outlook = "chooses"
	Fails   Outlook = "fails"
	Waits   Outlook = "waits"
	Ended   Outlook = "ended"
)

// Seat is a thread or, when there are many, a set of equal ones, of which Thread is the first.
type Seat struct {
	Thread    machine.ThreadID `json:"thread"`
	Who       string           `json:"who"`
	Line      int              `json:"line,omitempty"`
	Statement string           `json:"statement,omitempty"`
	Locals    []Binding        `json:"locals,omitempty"`
	Outlook   Outlook          `json:"outlook"`
	// Why says what it waits for, and who made it so.
	Why []string `json:"why,omitempty"`
}

func (h *history) board() (*Board, error) {
	board := &Board{Population: story.Population(h.Template, h.Threads, h.Division), Shared: h.bindings(machine.Nobody)}
	for _, step := range h.past() {
		quote := h.QuoteStep(step).Cut(story.QuoteWidth)
		board.Past = append(board.Past, Past{step.Thread(), h.Who(step.Before(), step.Thread()), quote.Line, quote.Text, h.Effects(step)})
	}
	for _, group := range story.Groups(h.state()) {
		board.Threads = append(board.Threads, h.seat(group))
	}
	switch h.finding().Kind {
	case machine.Nothing:
	case machine.FailingMove:
		last := h.steps[h.done-1]
		board.Finding = &Finding{"Failure", []string{story.Literal(h.First(last.Last())).Cut(story.QuoteWidth).String(), h.Why(last)}}
	default:
		finding, err := h.explanation()
		if err != nil {
			return board, err
		}
		first := finding.Paragraphs[0]
		board.Finding = &Finding{finding.Title, []string{first.Heading}}
		if finding.Standstills == nil {
			board.Finding.Lines = append(board.Finding.Lines, first.Lines...)
		}
	}
	return board, nil
}

func (h *history) seat(group []machine.ThreadID) Seat {
	s, thread := h.state(), group[0]
	seat := Seat{Thread: thread, Who: h.Who(s, group...), Outlook: Ended}
	if !s.Threads[thread].Live() {
		return seat
	}
	quote := h.Quote(h.Stmt(s, thread)).Cut(story.QuoteWidth)
	seat.Line, seat.Statement, seat.Locals = quote.Line, quote.Text, h.bindings(thread)
	switch step, questions, err := h.rehearse(Turn{Thread: thread}); {
	case questions != nil:
		seat.Outlook = Chooses
	case errors.Is(err, errBlocked):
		seat.Outlook, seat.Why = Waits, h.reasons(thread)
	case step.Fails:
		seat.Outlook = Fails
	default:
		seat.Outlook = Ready
	}
	return seat
}

func (h *history) reasons(thread machine.ThreadID) (lines []string) {
	still := h.Standstill(slices.All(h.past()), h.state(), []machine.ThreadID{thread})
	if still.Waits == nil {
		return []string{"it " + still.Reason}
	}
	for _, wait := range still.Waits {
		if wait.Pos != h.Quote(h.Stmt(h.state(), thread)).Pos {
			lines = append(lines, "on "+wait.String())
		}
		for _, cause := range wait.Causes {
			lines = append(lines, cause.String())
		}
	}
	return lines
}

// bindings has the locals of a thread or, for Nobody, the shared variables.
func (h *history) bindings(owner machine.ThreadID) (all []Binding) {
	s := h.state()
	changed := map[machine.Cell]bool{}
	if h.done > 0 {
		for _, cell := range h.Changed(h.steps[h.done-1]) {
			changed[cell] = true
		}
	}
	for cells := h.CellsOf(s, owner); len(cells) > 0; {
		length := max(h.Vars[cells[0].Var].Length, 1)
		whole := cells[:length]
		all = append(all, Binding{h.Values(s, whole, owner), slices.ContainsFunc(whole, func(cell machine.Cell) bool { return changed[cell] })})
		cells = cells[length:]
	}
	return all
}
