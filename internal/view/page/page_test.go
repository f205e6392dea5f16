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
		Listings:  []Listing{{hostile, "// " + hostile + "\nstart\nnothing\nsend\ncheck\n"}, {"second", "1\n2\n3\n4\n5\n6\n"}},
		Variables: []Variable{{Name: "s", Shared: true}, {Name: "b", Meaning: hostile}},
		Initial:   []Change{{Variable: 0, Value: "0"}},
		Steps: []Step{
			{Thread: 0, At: at(2), Text: "start", Starts: new(ThreadID(1)), Changes: []Change{{1, 1, "0"}}},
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
	p := &Page{Verdict: report.Safe, Listings: []Listing{{"a.bp", "skip;"}}, Variables: []Variable{{Name: "b", Meaning: "s == l"}}}
	browse(t, p, "", `seen.shown = texts("#verdict, .text, .meaning"); seen.controls = getComputedStyle(document.querySelector("footer")).display`,
		map[string]string{"shown": "safe|skip;|s == l", "controls": "none"})
}
