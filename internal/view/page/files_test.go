package page

import (
	"testing"

	"bboom/internal/base/report"
)

// linked has two threads in two files, and a translation.
func linked(finding *Finding) *Page {
	at := func(file FileID, line int) Position { return Position{{Line: line, File: file}, {Line: 1}} }
	return &Page{
		Verdict: report.Unsafe, Finding: finding,
		Listings: []Listing{
			{Name: "main.c", Text: "start\nwrite", Others: []File{{hostile, "look\nread"}}},
			{Name: "Translation", Text: "translated"},
		},
		Variables: []Variable{
			{Name: "a[10]", Array: "a", Shared: true}, {Name: "a[9]", Array: "a", Shared: true}, {Name: "b", Meaning: "a[9] > 0", Translated: true},
		},
		Threads: []Thread{{Name: "main", Rests: at(0, 2)}, {Rests: at(1, 2)}},
		Steps: []Step{
			{Thread: 0, At: at(0, 1), Text: "start", Starts: []ThreadID{1}},
			{
				Thread: 1, At: at(1, 1), Text: "look", Beside: "b = 1", Broadcast: true,
				Reads: []Change{{0, 1, "7"}, {1, 1, "0"}}, Changes: []Change{{1, 1, "1"}, {2, 1, "1"}, {2, 0, "1"}},
			},
			{Thread: 0, At: at(0, 2), Text: "write", Note: "about to write", Forgets: []VariableID{0}},
			{Thread: 1, At: at(1, 2), Text: hostile, Note: hostile},
		},
	}
}

func TestTheTranslationIsShownOnRequest(t *testing.T) {
	browse(t, linked(nil), "#2", `
		const all = () => [texts("#count"), texts("#listings h2:not(.tabs)"), texts(".name"), texts("#caption > span"), texts(".cell")].join(" / ");
		seen.plain = all();
		byId("translation").click();
		seen.translated = all();
		byId("translation").click();
		seen.again = String(all() === seen.plain);
		press("ArrowRight");
		seen.forgotten = texts(".cell")`,
		map[string]string{
			"plain": "step 2 of 4 /  / a / T1 look|Reads a[10]=7, a[9]=0. Sets a[9]=1.  / 0→1|7",
			"translated": "step 2 of 4 / Translation / a|ba[9] > 0 / T1 look⟶ b = 1|Reads a[10]=7, a[9]=0. Sets a[9]=1, b=1. " +
				"The broadcast changes main.  / 0→1|7",
			"again": "true", "forgotten": "1|·",
		})
}

func TestARaceIsShownInBothFiles(t *testing.T) {
	browse(t, linked(&Finding{Title: "Data race", Clashing: 2}), "#4", `
		const open = () => texts(".listing:not([hidden]) .failing .gutter") + " " + texts(".listing:not([hidden]) .failing .text");
		seen.last = open();
		seen.tabs = texts(".tab");
		document.querySelector(".tab").click();
		seen.other = open();
		seen.sides = texts("#finding .standstill");
		seen.crosses = texts(".row.failing .index");
		document.querySelector("#finding .link").click();
		seen.linked = texts("#count") + " " + texts(".line.failing .text");
		press("ArrowLeft");
		seen.follows = texts(".listing:not([hidden]) .current .text");
		seen.fetched = String(document.images.length)`,
		map[string]string{
			"last": "T1 read", "other": "main write", "tabs": "main.cmain|" + hostile + "T1", "crosses": "3|4",
			"sides":  "main about to write, in step 3write|T1 " + hostile + ", in step 4" + hostile,
			"linked": "step 3 of 4 write", "follows": "look", "fetched": "0",
		})
}

func TestAWaitPointsToTheHolders(t *testing.T) {
	waits := func(thread ThreadID, cause Cause) Standstill {
		return Standstill{Threads: []ThreadID{thread}, Waits: []Wait{{At: Position{{Line: 2, File: FileID(thread)}}, Causes: []Cause{cause}}}}
	}
	browse(t, linked(&Finding{Title: "Deadlock", Standstills: []Standstill{
		waits(0, Cause{Fact: "join", Origin: "for", Awaited: []ThreadID{1}}),
		waits(1, Cause{Fact: "m", Origin: "held by", Awaited: []ThreadID{0}, Step: 1}),
	}}), "#4", `
		seen.arrows = texts("figure text.fact") + " " + texts("figcaption");
		seen.causes = texts(".cause");
		seen.marked = texts(".line.waiting .text")`,
		map[string]string{
			"arrows": "join|m An arrow points to whom a thread waits for.", "causes": "join for T1|m held by main since step 1", "marked": "write|read",
		})
}
