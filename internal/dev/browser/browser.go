// Package browser drives Chromium as a user would, with real keys and clicks.
package browser

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"bboom/internal/dev/testenv"
)

// patience is for one action on a machine that is busy with other tests.
const patience = 90 * time.Second

// Browser is a running Chromium.
type Browser struct{ ctx context.Context }

// Start runs one until the test ends.
func Start(t testing.TB) Browser {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]), chromedp.ExecPath(testenv.Tool(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.WSURLReadTimeout(patience))
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, _ = chromedp.NewContext(ctx) // it ends with the allocator
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return Browser{ctx}
}

// Tab is a page with a storage of its own. An uncaught exception in it, or a breach of its content security policy, fails the test.
type Tab struct {
	t   testing.TB
	ctx context.Context

	mutex     sync.Mutex
	requested []string
}

// Open loads an address in a window of 1280 by 720.
func (b Browser) Open(t testing.TB, address string) *Tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(b.ctx, chromedp.WithNewBrowserContext())
	tab := &Tab{t: t, ctx: ctx}
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	var listening sync.WaitGroup
	t.Cleanup(func() {
		closeTab()
		listening.Wait()
	})
	listening.Go(func() {
		for m, err := range messages {
			if err == nil && (m.Type == chromedp.ConsoleException || strings.Contains(m.Text, "Content Security Policy")) {
				t.Errorf("%s:%d: %s", m.URL, m.Line+1, m.Text)
			}
		}
	})
	listening.Go(func() {
		for event, err := range requests {
			if err == nil {
				tab.mutex.Lock()
				tab.requested = append(tab.requested, event.Request.URL)
				tab.mutex.Unlock()
			}
		}
	})
	tab.Resize(1280, 720)
	tab.Go(address)
	return tab
}

func (tab *Tab) do(what string, steps ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	tab.must(what, chromedp.Do(ctx, steps...))
}

func (tab *Tab) must(what string, err error) {
	tab.t.Helper()
	if err != nil {
		tab.t.Fatalf("%s: %v", what, err)
	}
}

// Go loads an address afresh, even if only its fragment is new.
func (tab *Tab) Go(address string) {
	tab.t.Helper()
	tab.do("opening the page", chromedp.Navigate("about:blank"), chromedp.Navigate(address))
}

// Reload is the browser's button.
func (tab *Tab) Reload() {
	tab.t.Helper()
	tab.do("reloading", chromedp.Reload())
}

// Resize sets the size of the window.
func (tab *Tab) Resize(width, height int64) {
	tab.t.Helper()
	tab.do("resizing", chromedp.EmulateViewport(width, height))
}

// Click waits until an element is drawn, and clicks its middle. Chromium aims a click by the picture that it last drew,
// so an earlier click would be lost in a frame that has just gone.
func (tab *Tab) Click(selector string) {
	tab.t.Helper()
	tab.Await(fmt.Sprintf("document.querySelector(%q)?.checkVisibility()", selector), "true")
	var x, y float64
	_, err := fmt.Sscan(tab.Eval(fmt.Sprintf(`(async selector => {
		for (let picture = 0; picture < 3; picture++) await new Promise(requestAnimationFrame);
		const node = document.querySelector(selector);
		node.scrollIntoView({ block: "nearest" });
		const box = node.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2].join(" ");
	})(%q)`, selector)), &x, &y)
	tab.must("finding "+selector, err)
	tab.do("clicking "+selector, chromedp.MouseClickXY(x, y))
}

// Press sends keys, as package kb of chromedp names them, to whatever has the focus.
func (tab *Tab) Press(keys string, modifiers ...chromedp.Modifier) {
	tab.t.Helper()
	tab.do("pressing keys", chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// Paste replaces the text of a field.
func (tab *Tab) Paste(selector, text string) {
	tab.t.Helper()
	tab.Click(selector)
	tab.Press("a", chromedp.ModifierCtrl)
	_, err := chromedp.Call(tab.ctx, input.InsertText, input.InsertTextParams{Text: text})
	tab.must("pasting", err)
}

// Eval returns the value of a JavaScript expression, or of its promise, as a string.
func (tab *Tab) Eval(expression string) string {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, chromedp.Evaluate[string]("Promise.resolve("+expression+").then(String)", chromedp.EvalAwaitPromise))
	tab.must(expression, err)
	return value
}

// Await waits until the value of an expression holds a text, and returns that value.
func (tab *Tab) Await(expression, want string) string {
	tab.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(10 * time.Millisecond) {
		got := tab.Eval(expression)
		if strings.Contains(got, want) {
			return got
		}
		if time.Now().After(deadline) {
			tab.t.Fatalf("%s is %.500q, without %q", expression, got, want)
		}
	}
}

// Sees waits until the elements that a selector finds hold a text, and returns all of theirs, joined by "|".
func (tab *Tab) Sees(selector, want string) string {
	tab.t.Helper()
	return tab.Await(`Array.from(document.querySelectorAll(`+strconv.Quote(selector)+`), node => node.matches("textarea, input") ? node.value : node.textContent).join("|")`, want)
}

// Requested returns the addresses that the page has asked for.
func (tab *Tab) Requested() []string {
	tab.mutex.Lock()
	defer tab.mutex.Unlock()
	return slices.Clone(tab.requested)
}

// DownloadTo sends downloads to a folder.
func (tab *Tab) DownloadTo(folder string) {
	tab.t.Helper()
	_, err := chromedp.CallBrowser(tab.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{
		Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, BrowserContextID: chromedp.FromContext(tab.ctx).BrowserContextID, DownloadPath: folder,
	})
	tab.must("allowing downloads", err)
}

// Upload gives a file to an input.
func (tab *Tab) Upload(selector, path string) {
	tab.t.Helper()
	tab.do("uploading", chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}

// Screenshot writes a PNG file.
func (tab *Tab) Screenshot(path string) {
	tab.t.Helper()
	picture, err := chromedp.Run(tab.ctx, chromedp.CaptureScreenshot())
	tab.must("taking a screenshot", err)
	tab.must("writing it", os.WriteFile(path, picture, 0o644))
}
