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
		Title: filepath.Base(r.files[0].Path), Verdict: r.Verdict, Summary: r.Summary(),
		Listings: []page.Listing{r.listing()},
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

// listing has the files that were given, and those that they include if the trace passes through them.
func (r *Result) listing() page.Listing {
	var files []page.File
	seen := map[string]bool{}
	add := func(path string, source []byte) {
		files = append(files, page.File{Name: path, Text: text.Decode(source)})
	}
	for _, file := range r.files {
		seen[file.Path] = true
		add(file.Path, file.Source)
	}
	for _, step := range r.Trace {
		if seen[step.File] {
			continue
		}
		seen[step.File] = true
		if source, err := text.ReadFile(step.File, MaxFileSize); err == nil { // without it, the steps still have their text
			add(step.File, source)
		}
	}
	return page.Listing{Name: files[0].Name, Text: files[0].Text, Others: files[1:], Keywords: keywords}
}

var keywords = strings.Fields("case const default double enum extern float inline short signed sizeof switch typedef union volatile")
