package cabs

import (
	"path/filepath"
	"strings"

	"bboom/cabs/internal/view/tracepage"
	"bboom/internal/base/text"
	"bboom/internal/view/page"
)

// HTML renders the result as one web page that works offline.
func (r *Result) HTML() ([]byte, error) {
	p := &page.Page{
		Title: filepath.Base(r.path), Verdict: r.Verdict, Summary: r.Summary(),
		Listings: []page.Listing{{Name: r.path, Text: text.Decode(r.source)}},
	}
	if r.Method != "" {
		p.Notes = append(p.Notes, "By "+r.Method+", after "+text.Count(r.Statistics.Rounds, "round")+".")
	}
	if len(r.Checked) > 0 {
		p.Notes = append(p.Notes, "Checked: "+strings.Join(r.Checked, ", ")+".")
	}
	if len(r.Assumed) > 0 {
		p.Notes = append(p.Notes, "Assumed: "+strings.Join(r.Assumed, "; ")+".")
	}
	for _, warning := range r.Warnings {
		p.Notes = append(p.Notes, "Warning: "+warning+".")
	}
	tracepage.Fill(p, r.program, r.outcome)
	return p.HTML()
}
