package page

import (
	"context"
	"encoding/json"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/dev/testenv"
)

const hostile = `</script><!-- <script>document.title = "run"</script> <img src=x onerror="document.title='run'">`

// sample has thread 0 start thread 1 and broadcast to it and to eight bystanders.
func sample() *Page {
	at := func(line int) Position { return Position{{Line: line, Column: 1}, {Line: line + 1, Column: 1}} }
	p := &Page{
		Title: hostile, Verdict: report.Unsafe, Summary: hostile, Notes: []string{hostile},
		Listings:  []Listing{{Name: hostile, Text: "// " + hostile + "\nstart\nnothing\nsend\ncheck\n"}, {Name: "second", Text: "1\n2\n3\n4\n5\n6\n"}},
		Variables: []Variable{{Name: "s", Shared: true}, {Name: "b", Meaning: hostile}},
		Initial:   []Change{{Variable: 0, Value: "0"}},
		Steps: []Step{
			{Thread: 0, At: at(2), Text: "start", Starts: []ThreadID{1}, Changes: []Change{{1, 1, "0"}}},
			{Thread: 0, At: at(3), Text: hostile, Beside: hostile, Note: hostile},
			{Thread: 0, At: at(4), Text: "send", Broadcast: true, Changes: []Change{{0, 0, "1"}}},
			{Thread: 1, At: at(5), Text: "check"},
		},
	}
	for thread := range ThreadID(10) {
		p.Threads = append(p.Threads, Thread{Rests: at(2)})
		if thread != 1 {
			p.Initial = append(p.Initial, Change{1, thread, "0"})
		}
		if thread != 0 {
			p.Steps[2].Changes = append(p.Steps[2].Changes, Change{1, thread, "1"})
		}
	}
	p.Threads[0] = Thread{Ends: true}
	return p
}

func render(t *testing.T, p *Page) string {
	t.Helper()
	out, err := p.HTML()
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func TestTextStaysText(t *testing.T) {
	out := render(t, sample())
	if got := strings.Count(out, "</script>"); got != 2 || strings.Contains(out, "<img") || strings.Contains(out, "<!--") {
		t.Errorf("the data reached the markup: %d script ends", got)
	}
}

const probes = `
const seen = {};
addEventListener("error", event => { seen.error = event.message; });
const texts = selector => [...document.querySelectorAll(selector)].map(node => node.textContent).join("|");
const press = key => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
`

// browse opens a page in Chromium, runs a script that fills the object "seen", and compares that with want.
func browse(t *testing.T, p *Page, fragment, script string, want map[string]string) {
	t.Helper()
	chromium, dir := testenv.Tool(t, "chromium"), t.TempDir()
	file := filepath.Join(dir, "page.html")
	driver := "<script>" + probes + script + `; document.body.append(element("pre", "", JSON.stringify(seen)))</script>`
	if err := os.WriteFile(file, []byte(render(t, p)+driver), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--user-data-dir=" + filepath.Join(dir, "profile"), "--window-size=1400,900", "--dump-dom", "file://" + file + fragment,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	out, err := exec.CommandContext(ctx, chromium, args...).Output()
	match := regexp.MustCompile(`<pre>(.*)</pre>`).FindSubmatch(out)
	if err != nil || match == nil {
		t.Fatalf("the script did not finish: %v", err)
	}
	var seen map[string]string
	if err := json.Unmarshal([]byte(html.UnescapeString(string(match[1]))), &seen); err != nil {
		t.Fatal(err)
	}
	want["error"] = ""
	for name, value := range want {
		if seen[name] != value {
			t.Errorf("%s: got %q, want %q", name, seen[name], value)
		}
	}
}

func TestSteppingInABrowser(t *testing.T) {
	browse(t, sample(), "#1", `
		byId("translation").click();
		seen.address = texts("#count");
		press("ArrowLeft"); press("ArrowLeft");
		seen.start = texts("#count") + texts("thead .chip");
		seen.comment = texts(".comment");
		press("ArrowRight"); press("n");
		seen.skipped = texts("#count");
		seen.changed = texts("td.changed");
		seen.reached = texts("td.reached");
		seen.arrows = String(document.querySelectorAll(".row.current .target").length);
		seen.outcome = texts(".outcome").trim();
		seen.executed = texts(".line.current .number");
		seen.grouped = texts("thead small");
		press("g");
		seen.ungrouped = String(document.querySelectorAll("thead .chip").length);
		press("End");
		seen.failing = texts(".line.failing .gutter") + " " + texts(".failure").trim();
		byId("slider").value = 2;
		byId("slider").dispatchEvent(new Event("input"));
		seen.slid = texts("#caption code:not(.meaning)");
		seen.undone = texts("tbody tr:first-child td");
		document.querySelector(".row").click();
		byId("forward").click();
		seen.clicked = texts("#count");
		seen.title = document.title;
		seen.fetched = String(performance.getEntriesByType("resource").length + document.images.length)`,
		map[string]string{
			"address": "step 1 of 4", "start": "step 0 of 4×9", "comment": "// " + hostile,
			"skipped": "step 3 of 4", "changed": "0→1|0→1|0→1", "reached": "0→1|0→1", "arrows": "2",
			"outcome": "Sets s=1. The broadcast changes T1–T9.", "executed": "4|5",
			"grouped": "ended|line 5|T2–T9 · line 2", "ungrouped": "10", "failing": "T1|T1 This assertion fails.",
			"slid": hostile, "undone": "0", "clicked": "step 2 of 4", "title": hostile + ": unsafe", "fetched": "0",
		})
}

func TestAPageWithoutATrace(t *testing.T) {
	p := &Page{Verdict: report.Safe, Listings: []Listing{{Name: "a.bp", Text: "skip;"}}, Variables: []Variable{{Name: "b", Meaning: "s == l"}}}
	browse(t, p, "", `seen.shown = texts("#verdict, .text, .meaning"); seen.controls = getComputedStyle(document.querySelector("footer")).display`,
		map[string]string{"shown": "safe|skip;|s == l", "controls": "none"})
}

// named has two threads with an array, and a local that only one of them has. Each sets one cell.
func named(finding *Finding) *Page {
	at := func(line int) Position { return Position{{Line: line, Column: 1}} }
	return &Page{
		Verdict: report.Unsafe, Finding: finding,
		Listings:  []Listing{{Name: "a.bp", Text: "set\nawait\nproperty", Keywords: []string{"await"}}},
		Variables: []Variable{{Name: "a[0]", Array: "a", Shared: true}, {Name: "a[1]", Array: "a", Shared: true}, {Name: "x", Role: "right"}},
		Threads:   []Thread{{Name: "left", Short: "l", Role: "left", Rests: at(2)}, {Name: "right[0]", Short: "r[0]", Role: "right", Rests: at(2)}},
		Initial:   []Change{{0, 0, "Off"}, {1, 0, "Off"}, {2, 1, "-1"}},
		Steps: []Step{
			{Thread: 0, At: at(1), Text: "set", Changes: []Change{{0, 0, "On"}}},
			{Thread: 1, At: at(1), Text: "set", Changes: []Change{{1, 0, "On"}}},
			{Thread: 1, At: at(1), Text: "set"},
		},
	}
}

func TestADeadlockIsDrawn(t *testing.T) {
	waits := func(thread ThreadID, causes ...Cause) Standstill {
		return Standstill{Threads: []ThreadID{thread}, Remark: "waits", Waits: []Wait{{At: Position{{Line: 2}}, Text: hostile, Causes: causes}}}
	}
	browse(t, named(&Finding{Title: "Deadlock", Standstills: []Standstill{
		waits(0, Cause{Fact: "a[1]=On", Step: 2}), waits(1, Cause{Fact: "a[0]=On", Step: 1}, Cause{Fact: "x=-1", Origin: hostile}),
	}}), "#3", `
		seen.arrows = texts("figure text.fact");
		seen.beads = texts(".bead text");
		seen.awaits = texts(".wait > code");
		seen.causes = texts(".cause");
		seen.marked = texts(".line.waiting .gutter") + texts(".line.waiting .keyword") + texts(".failing");
		seen.outcome = texts(".outcome").trim();
		document.querySelector(".cause .link").click();
		seen.linked = texts("#count") + texts(".line.waiting");
		seen.names = texts("thead .chip");
		seen.rows = texts(".name");
		seen.cells = texts(".cell");
		seen.locals = texts("tbody tr:last-child td");
		seen.fetched = String(document.images.length)`,
		map[string]string{
			"arrows": "a[1]|a[0]", "beads": "l|r[0]", "awaits": hostile + "|" + hostile,
			"causes": "a[1]=On set by right[0] in step 2|a[0]=On set by left in step 1|x=-1 " + hostile,
			"marked": "lr[0]await", "outcome": "Deadlock.", "linked": "step 2 of 3",
			"names": "left|right[0]", "rows": "a|x", "cells": "On|Off→On", "locals": "|-1", "fetched": "0",
		})
}

func TestTheLoopOfAStarvationIsDrawnAndGoesRound(t *testing.T) {
	browse(t, named(&Finding{
		Title: "Starvation", At: Position{{Line: 3}}, Paragraphs: []Paragraph{{hostile, []string{hostile}}}, Loop: &Loop{Start: 1, Starving: 0, Since: 1},
	}), "#3", `
		seen.beads = texts(".bead text") + " " + texts(".bead.current text") + " " + texts("text.starving");
		seen.rows = texts(".row.looping .index") + " " + document.querySelectorAll(".lane.starving").length;
		seen.property = texts(".line.broken .text");
		seen.words = texts(".words > *");
		press("ArrowRight");
		seen.round = texts("#count") + " " + texts(".bead.current text")`,
		map[string]string{"beads": "2|3 3 left", "rows": "2|3 2", "property": "property", "words": hostile + "|" + hostile, "round": "step 2 of 3 2"})
}

func TestAFindingMayNeedNoStep(t *testing.T) {
	p := named(&Finding{Title: "Broken invariant", At: Position{{Line: 3}}})
	p.Steps = nil
	browse(t, p, "", `seen.shown = texts("#finding h2") + "|" + texts(".line.broken .text") + "|" + texts(".cell")`,
		map[string]string{"shown": "Broken invariant|property|Off|Off"})
}
