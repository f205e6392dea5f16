package playground_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"bboom/internal/dev/browser"
)

// question is a program of the course as it is written, or with the flags of one of its expectations.
type question struct{ path, flags string }

func questions(t testing.TB) (all []question) {
	paths, _ := filepath.Glob("../../../examples/*/*.bp")
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, question{path, ""})
		for _, match := range regexp.MustCompile(`(?m)^// expect (.*?):`).FindAllSubmatch(source, -1) {
			all = append(all, question{path, string(match[1])})
		}
	}
	if len(paths) < 40 {
		t.Fatalf("only %d programs", len(paths))
	}
	return all
}

// ask returns the page's verdict, and the milliseconds from the click until it is there.
func (q question) ask(t testing.TB, tab *browser.Tab) (verdict string, milliseconds float64) {
	pick(tab, filepath.Base(filepath.Dir(q.path))+"/"+filepath.Base(q.path))
	took, verdict, _ := strings.Cut(tab.Eval(fmt.Sprintf(`new Promise(done => {
		const began = performance.now(), flags = %q;
		new MutationObserver((_, observer) => {
			if (!verdict.querySelector(".summary")) return;
			observer.disconnect();
			done(performance.now() - began + " " + verdict.querySelector(".summary").textContent);
		}).observe(verdict, { childList: true });
		(flags ? [...variations.querySelectorAll("button")].find(button => button.textContent === flags) : check).click();
	})`, q.flags)), " ")
	milliseconds, err := strconv.ParseFloat(took, 64)
	if err != nil {
		t.Fatal(err)
	}
	return verdict, milliseconds
}

func (f form) course(t *testing.T, bboom string) {
	tab := f.open(t, "")
	for _, q := range questions(t) {
		out, _ := exec.Command(bboom, append([]string{"check", q.path}, strings.Fields(q.flags)...)...).Output() // its exit code is the verdict
		want := regexp.MustCompile(`(?m)^(safe|unsafe|unknown)\b.*`).Find(out)
		if got, _ := q.ask(t, tab); want == nil || gist(got) != gist(string(want)) {
			t.Errorf("%s %s: the page says %q, and the command line %q", q.path, q.flags, got, want)
		}
	}
}

// gist leaves out what can vary from run to run: who starves, and how far a search came before it gave up.
func gist(verdict string) string {
	return regexp.MustCompile(`starvation of \S+|up to \d+`).ReplaceAllString(verdict, "")
}

func BenchmarkTheCourseInTheStaticSite(b *testing.B) {
	f := form{browser.Start(b), host(b, http.FileServer(http.Dir(writeSite(b))))}
	for b.Loop() {
		tab := f.open(b, "")
		var times []float64
		for _, q := range questions(b) {
			_, milliseconds := q.ask(b, tab)
			times = append(times, milliseconds)
		}
		b.ReportMetric(times[0], "first-ms")
		slices.Sort(times)
		b.ReportMetric(times[len(times)/2], "median-ms")
		b.ReportMetric(times[len(times)-1], "slowest-ms")
		b.ReportMetric(float64(len(times)), "questions")
	}
}

func sizeOfTheSite(t *testing.T, site string) {
	paths, _ := filepath.Glob(filepath.Join(site, "*"))
	var total int
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var packed bytes.Buffer
		writer := gzip.NewWriter(&packed)
		_, _ = writer.Write(data)
		_ = writer.Close()
		total += min(len(data), packed.Len())
	}
	t.Logf("%d bytes", total)
	if total < 1e6 || total >= 3e6 {
		t.Errorf("the site has %d bytes, compressed; the limit is 3 MB", total)
	}
}

// Some hosts take the module's extension for an encoding, and the browser then unpacks it.
func unpackingHost(t *testing.T, chromium browser.Browser, site string) {
	tab := form{chromium, host(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, ".gz") {
			w.Header().Set("Content-Encoding", "gzip")
		}
		http.FileServer(http.Dir(site)).ServeHTTP(w, r)
	}))}.open(t, "")
	tab.Click("#check")
	tab.Sees("#verdict", "unsafe")
}

// greedy has far more states than fit in the limit, and only the explicit engine can check it.
const greedy = `shared int(0..30000) a = 0, b = 0;
process p[2] { while (true) { top: a = *; next: b = *; } }
progress at top leadsto at next;`

// A worker is ended even if the engines do not heed the limit, as here, where they are told of a larger one.
func (f form) hardLimit(t *testing.T) {
	f.open(t, "").Await(fmt.Sprintf(`(async () => {
		const packed = await fetch("bboom.wasm.gz"), worker = new Worker("worker.js");
		const module = await WebAssembly.compile(await new Response(packed.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
		worker.postMessage({ module, mostBytes: 1 << 20 });
		worker.postMessage({ request: JSON.stringify({ task: "check", source: %q, limits: { bytes: 1 << 30, nanoseconds: 6e10 } }) });
		return new Promise(done => worker.onmessage = ({ data }) => done(JSON.stringify(data)));
	})()`, greedy), `{"failure":"the memory limit of 1 MiB was reached"}`)
}

func limits(t *testing.T, chromium browser.Browser, bboom, site string) {
	for _, c := range []struct{ flag, field, value, source, want string }{
		{"--timeout=1s", "nanoseconds", "1e9", hopeless, "unknown: the time limit of 1s was reached"},
		{"--max-memory=40M", "bytes", strconv.Itoa(40 << 20), greedy, "unknown: the memory limit of 40 MiB was reached"},
	} {
		setup, err := os.ReadFile(filepath.Join(site, "setup.json"))
		if err != nil {
			t.Fatal(err)
		}
		files := http.NewServeMux()
		files.Handle("/", http.FileServer(http.Dir(site)))
		files.HandleFunc("/setup.json", func(w http.ResponseWriter, _ *http.Request) {
			_, _ = w.Write(regexp.MustCompile(`("limits":[^}]*"`+c.field+`":)\d+`).ReplaceAll(setup, []byte("${1}"+c.value)))
		})
		for _, address := range []string{play(t, bboom, c.flag), host(t, files)} {
			tab := form{chromium, address}.open(t, link(map[string]any{"source": c.source, "limits": map[string]int{c.field: 0}}))
			tab.Click("#check")
			t.Log(tab.Sees("#verdict", c.want))
			pick(tab, "peterson.bp")
			tab.Click("#variations button:nth-child(2)")
			tab.Sees("#verdict", "unsafe")
		}
	}
}
