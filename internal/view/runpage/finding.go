package runpage

import (
	"bboom/internal/core/machine"
	"bboom/internal/view/page"
	"bboom/internal/view/story"
)

// finding is nil if nothing is wrong, or if the last step fails.
func finding(t *story.Teller, run *machine.Run) (*page.Finding, error) {
	told, err := t.Finding(run)
	if err != nil || told.Title == "" {
		return nil, err
	}
	shown := &page.Finding{Title: told.Title}
	for _, paragraph := range told.Paragraphs {
		shown.Paragraphs = append(shown.Paragraphs, page.Paragraph(paragraph))
	}
	if told.Property != nil {
		shown.At = position(*told.Property)
	}
	if s := told.Starvation; s != nil {
		shown.Loop = &page.Loop{Start: s.Loop, Starving: page.ThreadID(s.Starving), Since: s.Since}
	}
	for _, still := range told.Standstills {
		shown.Standstills = append(shown.Standstills, standstill(still))
		shown.Paragraphs[len(shown.Paragraphs)-1].Lines = nil // the page draws what they say
	}
	return shown, nil
}

func standstill(still story.Standstill) page.Standstill {
	shown := page.Standstill{Remark: still.Reason}
	for _, thread := range still.Threads {
		shown.Threads = append(shown.Threads, page.ThreadID(thread))
	}
	for _, wait := range still.Waits {
		var causes []page.Cause
		for _, cause := range wait.Causes {
			causes = append(causes, page.Cause{Fact: cause.Fact, Step: cause.Step, Origin: cause.Origin})
		}
		shown.Waits = append(shown.Waits, page.Wait{At: position(wait.Quote), Text: wait.String(), Causes: causes})
	}
	return shown
}
