package playground_test

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"bboom/internal/dev/browser"
)

// link follows the manual's description of version 1.
func link(program map[string]any) string {
	var packed bytes.Buffer
	writer := zlib.NewWriter(&packed)
	_ = json.NewEncoder(writer).Encode(program)
	_ = writer.Close()
	return "#v1." + base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

// released is a link that a user may have kept. It must open in every release.
const released = "#v1.eJwdjEEKgzAQRa8y_HWo1O6UXMELGBdpOkWQTkImXYgIHqO7rnuOXqhHKLp878FbIP7BaDBxKqdrgoHGZw67qir6fn7v1-YkRNFCHVk6t05SjoFVKfVe5oEW8qqcj26pbml1AoMyZvY3RYMLDI6Dl7JzZ-vdjBwmRdND_Z3LjGH9A4iZL0E"

func (f form) sharing(t *testing.T) {
	tab := f.open(t, released+".") // the end of a sentence
	source := tab.Sees("#source", "// é😀\nconst N = 1;")
	tab.Sees("#threads, #constants", "3|N=2")
	tab.Sees("#checks :checked", "safety")
	tab.Click("#check")
	tab.Sees("#verdict", "safe for 3 threads")

	tab.Click("#source")
	tab.Press(kb.End, chromedp.ModifierCtrl)
	tab.Press("// mine")
	reload(tab)
	tab.Sees("#source", source+"// mine")
	tab.Click("#share")
	address := tab.Sees("#link", f.address+"#v1.")
	look(t, tab, "share")
	tab.Click("#close")
	if shown := tab.Eval("location.href"); shown != address {
		t.Errorf("the address is %s, and the link %s", shown, address)
	}

	other := f.open(t, strings.TrimPrefix(address, f.address))
	other.Sees("#source, #threads, #constants", source+"// mine|3|N=2")
	folder := t.TempDir()
	other.DownloadTo(folder)
	other.Click("#download")
	awaitFile(t, other, filepath.Join(folder, "kept.bp"), source+"// mine")

	other.Eval(`location.hash = "` + link(map[string]any{"source": "// another"}) + `"`) // as when it is pasted into the same tab
	other.Sees("#source", "// another")
}

func awaitFile(t *testing.T, tab *browser.Tab, path, want string) {
	t.Helper()
	var got []byte
	for range 3000 {
		got, _ = os.ReadFile(path)
		if string(got) == want {
			return
		}
		tab.Eval("new Promise(done => setTimeout(done, 20))")
	}
	t.Fatalf("%s has %q, not %q", path, got, want)
}

func (f form) badLinks(t *testing.T) {
	tab := f.open(t, "")
	tab.Paste("#source", "// my work")
	for fragment, want := range map[string]string{
		released[:len(released)-9]:        "damaged",
		"#v2." + released[4:]:             "version 2",
		"#top":                            "no program",
		link(map[string]any{"source": 7}): "damaged",
		link(map[string]any{"source": strings.Repeat("\n", 10_001)}): "takes programs of up to",
		link(map[string]any{"source": strings.Repeat("a", 100<<20)}): "takes programs of up to",
	} {
		tab.Go(f.address + fragment)
		tab.Sees("#notice", want)
		tab.Sees("#source", "// my work")
	}
	// Texts that are slow to colour leave the page at work.
	tab.Go(f.address + link(map[string]any{"source": `"` + strings.Repeat(`\"`, 45_000)}))
	tab.Sees("#problems", "Line 1")
	tab.Go(f.address + link(map[string]any{"source": strings.Repeat("\n", 9000) + "local b = x;"}))
	tab.Sees("#problems", "Line 9001")
}

func (f form) hostileText(t *testing.T) {
	const markup = `</textarea></script><img src=x onerror="throw 1"><script>throw 2</script>`
	tab := f.open(t, link(map[string]any{
		"name": "../" + markup + ".html", "source": "// " + markup + "\n// expect " + markup + ": safe\nlocal b = 0; /* " + markup + " */ assert /* <b> */ b;",
		"constants": markup, "threads": map[string]int{"length": 1}, "checks": []any{"safety", markup}, "limits": map[string]int{"nanoseconds": 0},
	}))
	tab.Sees("#problems", "</textarea></script><img")
	tab.Await("document.title", "program.bp")
	tab.Paste("#constants", " ")
	tab.Click("#check")
	openTrace(tab, func() { tab.Click("#show-trace") })
	tab.Press(kb.End)
	tab.Await(frameStep, "1.")
	tab.Click("#leave")
	tab.Click("#schedule-tab")
	tab.Click("#seat-0")
	tab.Sees("#board .card.unsafe", "assert")
	if count := tab.Eval(`document.querySelectorAll("img, b, script").length`); count != "1" {
		t.Errorf("%s elements, where the page has one script", count)
	}
}

func (f form) drafts(t *testing.T) {
	tab := f.open(t, "")
	tab.Paste("#source", "// first")
	pick(tab, "peterson.bp")
	tab.Click("#variations button:nth-child(2)")
	verdict := tab.Sees("#verdict", "unsafe")
	reload(tab)
	tab.Sees("#verdict", verdict)
	tab.Sees("#constants", "SWAP=1")

	tab.Eval("sessionStorage.clear()") // as in a new tab
	reload(tab)
	tab.Sees("#source", "// first")
	path := filepath.Join(t.TempDir(), "notepad.bp")
	for data, want := range map[string]string{"\xff\xfe/\x00/\x00\xe9\x00\r\x00\n\x00": "//é\n", "//\x80\r": "//€\n", "\ufeff//ü": "//ü"} {
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		tab.Upload("#upload", path)
		tab.Sees("#source", want)
	}
	tab.Paste("#source", "// second")
	tab.Sees("optgroup[label='Your drafts'] option", "notepad.bp")
	tab.Eval("window.confirm = () => true")
	tab.Click("#discard")
	tab.Sees("#source", "// first")
}

func savingAFile(t *testing.T, chromium browser.Browser, bboom string) {
	path := filepath.Join(t.TempDir(), "mine.bp")
	write := func(text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("// caf\xe9\r\n")
	tab := form{chromium, play(t, bboom, path)}.open(t, "")
	tab.Sees("#source", "// café\n")
	tab.Paste("#source", "// one\n")
	reload(tab)
	tab.Sees("#source", "// one\n")
	tab.Press("s", chromedp.ModifierCtrl)
	tab.Sees("#save", "Saved")
	awaitFile(t, tab, path, "// one\r\n")

	write("// from an editor")
	reload(tab)
	tab.Sees("#source", "// from an editor")
	tab.Paste("#source", "// two")
	write("// from the editor again")
	tab.Click("#save")
	tab.Sees("#notice", "has changed on disk")
	awaitFile(t, tab, path, "// from the editor again")
	tab.Sees("#source", "// two")
}
