package page

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"strings"

	"bboom/internal/base/report"
)

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
	//go:embed trace.js
	traceScript string
	//go:embed elements.js
	elementsScript string
	//go:embed highlight.js
	highlightScript string
	//go:embed listing.js
	listingScript string
	//go:embed lanes.js
	lanesScript string
	//go:embed caption.js
	captionScript string
	//go:embed values.js
	valuesScript string
	//go:embed finding.js
	findingScript string
	//go:embed controls.js
	controlsScript string
)

// Script is the same in every page, so that a content security policy can name it.
func Script() string {
	return `"use strict";` + "\n" + traceScript + elementsScript + highlightScript + listingScript + lanesScript + captionScript + valuesScript + findingScript + controlsScript
}

// Module is a script with what another page needs to show programs and threads alike.
func Module() string {
	return elementsScript + highlightScript + "export { byId, element, coloured, highlight, painted };\n"
}

// HTML renders the page. Each slot is in an element's text, where escaping is all that it takes.
// html/template would keep every method of every type in the playground's download, which is then half as large again.
func (p *Page) HTML() ([]byte, error) {
	data, err := json.Marshal(p) // which escapes < and >, so that no text can end the script
	if err != nil {
		return nil, fmt.Errorf("%w: rendering the page: %w", report.ErrInternal, err)
	}
	var notes strings.Builder
	for _, note := range p.Notes {
		notes.WriteString("<li>" + html.EscapeString(note) + "</li>")
	}
	var layout, finding, translation string
	if p.Finding != nil {
		layout, finding = " with-finding", `<section id="finding"></section>`
	} else if len(p.Steps) == 0 {
		layout = " no-trace"
	}
	if len(p.Listings) > 1 {
		translation = `<label><input type="checkbox" id="translation"> ` + html.EscapeString(p.Listings[1].Name) + "</label>"
	}
	return []byte(strings.NewReplacer(
		"{{title}}", html.EscapeString(p.Title), "{{verdict}}", html.EscapeString(string(p.Verdict)), "{{summary}}", html.EscapeString(p.Summary),
		"{{notes}}", notes.String(), "{{layout}}", layout, "{{finding}}", finding, "{{translation}}", translation,
		"{{data}}", string(data), "{{style}}", style, "{{script}}", Script(),
	).Replace(markup)), nil
}
