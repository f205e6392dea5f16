package main

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"time"

	"bboom/internal/base/report"
)

// The layout, in pixels.
const (
	columns                  = 3
	panelWidth, panelHeight  = 320, 250
	left, right, top, bottom = 58, 18, 28, 40
	legendHeight             = 34
)

const fastest = time.Millisecond

// plot draws time against threads for each model, both on logarithmic scales.
func plot(all []comparison, limit time.Duration) []byte {
	var out bytes.Buffer
	width, height := columns*panelWidth, legendHeight+(len(all)+columns-1)/columns*panelHeight
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12" fill="#1c2430">`+"\n", width, height)
	out.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	for i, s := range all[0].series {
		x := left + 150*i
		fmt.Fprintf(&out, `<path d="M%d 18h24" stroke="%s" stroke-width="3"/><text x="%d" y="22">%s</text>`+"\n", x, s.colour, x+30, s.name)
	}
	for i, c := range all {
		fmt.Fprintf(&out, `<g transform="translate(%d %d)">`+"\n", i%columns*panelWidth, legendHeight+i/columns*panelHeight)
		p := panel{out: &out, limit: max(limit, 10*fastest), most: 4}
		for _, s := range c.series {
			p.most = max(p.most, s.largest().threads)
		}
		p.axes(c.name)
		for _, s := range c.series {
			p.curve(s)
		}
		out.WriteString("</g>\n")
	}
	return append(out.Bytes(), "</svg>\n"...)
}

type panel struct {
	out   *bytes.Buffer
	limit time.Duration
	most  report.Threads
}

func (p panel) x(n report.Threads) float64 {
	return left + (panelWidth-left-right)*math.Log(float64(n))/math.Log(float64(p.most))
}

func (p panel) y(d time.Duration) float64 {
	return panelHeight - bottom - (panelHeight-top-bottom)*math.Log(float64(max(d, fastest))/float64(fastest))/math.Log(float64(p.limit)/float64(fastest))
}

func (p panel) text(x, y float64, anchor, words string) {
	fmt.Fprintf(p.out, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, html.EscapeString(words))
}

func (p panel) axes(title string) {
	p.text(left, top-10, "start", title)
	p.text((left+panelWidth-right)/2, panelHeight-8, "middle", "threads")
	for d := fastest; d <= p.limit; d *= 10 {
		fmt.Fprintf(p.out, `<path d="M%d %.1fH%d" stroke="#dde2e9"/>`, left, p.y(d), panelWidth-right)
		p.text(left-6, p.y(d)+4, "end", seconds(d))
	}
	for n := report.Threads(1); n <= p.most; n *= 4 {
		fmt.Fprintf(p.out, `<path d="M%.1f %dV%d" stroke="#dde2e9"/>`, p.x(n), top, panelHeight-bottom)
		p.text(p.x(n), panelHeight-bottom+16, "middle", n.String())
	}
}

func (p panel) curve(s *series) {
	points := ""
	for _, r := range s.finished {
		points += fmt.Sprintf("%.1f,%.1f ", p.x(r.threads), p.y(r.Time))
		fmt.Fprintf(p.out, `<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, p.x(r.threads), p.y(r.Time), s.colour)
	}
	fmt.Fprintf(p.out, `<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`+"\n", points, s.colour)
}
