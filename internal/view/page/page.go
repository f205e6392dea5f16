// Package page renders a verdict and its trace as one HTML page that works offline.
// It knows no programming language: callers give it texts, places and values.
package page

import (
	"bboom/internal/base/report"
)

// Page is all that the page shows. Every string is plain text.
type Page struct {
	// Title is usually the name of the file that was checked.
	Title   string         `json:"-"`
	Verdict report.Verdict `json:"verdict"`
	// Summary explains the verdict in one sentence.
	Summary string `json:"-"`
	// Notes are shown below the summary: the method, warnings.
	Notes []string `json:"-"`
	// Listings has the source and, optionally, its translation, which is shown beside it on request.
	Listings  []Listing  `json:"listings,omitempty"`
	Variables []Variable `json:"variables,omitempty"`
	// Threads has every thread of the trace. One that a step starts is hidden until then.
	Threads []Thread `json:"threads,omitempty"`
	// Initial sets the values before the first step. A variable is shown as unknown until it is set.
	Initial []Change `json:"initial,omitempty"`
	// Steps is the trace. If the verdict is unsafe and there is no Finding, the last step is the failure.
	Steps   []Step   `json:"steps,omitempty"`
	Finding *Finding `json:"finding,omitempty"`
}

// Listing is a text with numbered lines.
type Listing struct {
	Name string `json:"name"`
	Text string `json:"text"`
	// Others are further files of the same program. Each has a tab.
	Others []File `json:"others,omitempty"`
	// Keywords are words of letters to highlight, besides those of C and of Boolean programs.
	Keywords []string `json:"keywords,omitempty"`
	// HashComments is whether # starts a comment.
	HashComments bool `json:"hashComments,omitempty"`
}

// File is a text of a listing.
type File struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// FileID is 0 for a listing's own text, and counts its Others from 1.
type FileID int

// Place is where a statement starts in a listing. The zero value is nowhere.
type Place struct {
	Line   int    `json:"line"`
	Column int    `json:"column"`
	File   FileID `json:"file,omitempty"`
}

// Position has a statement's place in each listing, in the order of Page.Listings.
type Position []Place

// VariableID indexes Page.Variables.
type VariableID int

// Variable is a row of the table of values.
type Variable struct {
	Name string `json:"name"`
	// Meaning is shown beside the name: the predicate that a Boolean variable tracks.
	Meaning string `json:"meaning,omitempty"`
	// Shared variables have one value, and the others one for each thread.
	Shared bool `json:"shared,omitempty"`
	// Role, if set, is that of the only threads that have this local.
	Role string `json:"role,omitempty"`
	// Array names the array of which this is a cell, so that Name ends in its index. The cells share a row.
	Array string `json:"array,omitempty"`
	// Translated variables belong to the second listing, and are shown with it.
	Translated bool `json:"translated,omitempty"`
}

// ThreadID indexes Page.Threads.
type ThreadID int

// Thread says what the steps cannot: until its last step, a thread stands at its next one.
type Thread struct {
	// Name is "T" and its number unless set. Short stands for it where there is little room.
	Name  string `json:"name,omitempty"`
	Short string `json:"short,omitempty"`
	// Role is, for instance, the function that the thread runs.
	Role string `json:"role,omitempty"`
	// Rests is where the thread stands after its last step, or all along if it has none. Nil if that is not known.
	Rests Position `json:"rests,omitempty"`
	// Ends is whether the thread's last step ends it.
	Ends bool `json:"ends,omitempty"`
}

// Step is one executed statement, or one atomic section.
type Step struct {
	Thread ThreadID `json:"thread"`
	At     Position `json:"at,omitempty"`
	// From is where the thread stands before the step, if that is not At.
	From Position `json:"from,omitempty"`
	// Text is the statement in the first listing, and Beside what it became in the second.
	Text   string `json:"text"`
	Beside string `json:"beside,omitempty"`
	// Note is a few words on the outcome, such as the branch that was taken.
	Note string `json:"note,omitempty"`
	// Broadcast marks a statement of the last listing that assigns to other threads, even if it changed none of them.
	Broadcast bool `json:"broadcast,omitempty"`
	// Starts has the threads that this step creates. Changes gives their first values.
	Starts []ThreadID `json:"starts,omitempty"`
	// Forgets has the variables that the step may change without saying how. They are unknown after it.
	Forgets []VariableID `json:"forgets,omitempty"`
	// Reads has the values that the step finds, before its Changes.
	Reads   []Change `json:"reads,omitempty"`
	Changes []Change `json:"changes,omitempty"`
}

// Change gives a variable a value. One that repeats the current value is not shown.
type Change struct {
	Variable VariableID `json:"variable"`
	// Thread owns the copy. It does not matter for a shared variable.
	Thread ThreadID `json:"thread"`
	Value  string   `json:"value"`
}
