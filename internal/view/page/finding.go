package page

// Finding is a violation that is no single failing step, but lies in the last state, in a loop or in several steps.
type Finding struct {
	// Title is its kind, such as "Deadlock".
	Title string `json:"title"`
	// At is the property that is broken, if there is one.
	At         Position    `json:"at,omitempty"`
	Paragraphs []Paragraph `json:"paragraphs,omitempty"`
	// Standstills has every thread if none can move in the last state.
	Standstills []Standstill `json:"standstills,omitempty"`
	Loop        *Loop        `json:"loop,omitempty"`
	// Clashing is how many of the last steps are wrong together, as the two accesses of a race are. Standstills may tell of them.
	Clashing int `json:"clashing,omitempty"`
}

// Paragraph is a heading, and lines below it.
type Paragraph struct {
	Heading string   `json:"heading"`
	Lines   []string `json:"lines,omitempty"`
}

// Standstill is why some equal threads cannot move.
type Standstill struct {
	Threads []ThreadID `json:"threads"`
	// Remark follows their name, as "waits" and "has ended" do.
	Remark string `json:"remark"`
	Waits  []Wait `json:"waits,omitempty"`
}

// Wait is a statement whose condition stops a thread.
type Wait struct {
	At     Position `json:"at"`
	Text   string   `json:"text"`
	Causes []Cause  `json:"causes,omitempty"`
}

// Cause is a fact on which that condition depends.
type Cause struct {
	Fact string `json:"fact"`
	// Step is the number of the step that made it so, counted from 1. If it is 0, Origin may say what did.
	Step   int    `json:"step,omitempty"`
	Origin string `json:"origin,omitempty"`
	// Awaited, if set, are the threads that could undo it. Origin then leads up to their names, as "held by" does.
	Awaited []ThreadID `json:"awaited,omitempty"`
}

// Loop says that the steps after the first Start repeat for ever. There may be none.
type Loop struct {
	Start int `json:"start"`
	// Starving waits in vain once Since steps are done.
	Starving ThreadID `json:"starving"`
	Since    int      `json:"since"`
}
