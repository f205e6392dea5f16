package playground_test

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"bboom/internal/dev/browser"
)

// typed has a misspelt name after characters that count twice in UTF-16, and a race.
const typed = `shared bool held = false;
process p[any] {
/* 😀é */ await !hled;
held = true;
cs: held = false;
}
invariant count(at cs) <= 1;`

// hopeless has a failure only after 2^60 steps.
const hopeless = `shared int(0..32767) a = 0, b = 0, c = 0, d = 0;
process p[any] {
    while (true) {
        atomic {
            a = (a + 1) % 32768;
            if (a == 0) { b = (b + 1) % 32768; if (b == 0) { c = (c + 1) % 32768; if (c == 0) { d = (d + 1) % 32768; } } }
        }
        assert d < 32767;
    }
}`

// frameStep is the step that the trace page last reported.
const frameStep = `JSON.parse(Object.entries(sessionStorage).find(([key]) => key.endsWith(".trace"))[1]).step + "."`

func (f form) writing(t *testing.T) {
	tab := f.open(t, "")
	tab.Click("#source")
	tab.Press("a", chromedp.ModifierCtrl)
	tab.Press(strings.ReplaceAll(typed, "\n", kb.Enter))
	tab.Sees("#problems", `Line 3: "hled" is not declared; did you mean "held"?`)
	if marked := tab.Sees("#lines mark.error", "hled"); marked != "hled" {
		t.Errorf("%q is marked", marked)
	}
	tab.Sees("#lines .keyword", "shared|bool|false|process|any|await")
	tab.Sees("#source", "\n    cs: held = false;\n}\ninvariant")
	look(t, tab, "error")
	tab.Click("#check")
	tab.Sees("#verdict", "Not checked")

	tab.Click("#problems button") // which puts the caret there
	tab.Press(kb.ArrowRight + kb.Delete + kb.ArrowRight + "l")
	tab.Await(`problems.children.length + " problems"`, "0 problems")
	tab.Click("#check")
	tab.Sees("#verdict", "unsafe: the invariant on line 7 can be broken with 2 threads, and not with fewer")
	tab.Sees("#lines .line.failure", "invariant count(at cs) <= 1;")
	tab.Paste("#threads", "1")
	if verdict := tab.Sees("#verdict", "have changed"); strings.Contains(verdict, "safe") {
		t.Errorf("a verdict outlives its question: %s", verdict)
	}
	tab.Press(kb.Enter)
	tab.Sees("#verdict", "safe for 1 thread")

	tab.Click("#format")
	tab.Sees("#source", "\n    held = true;\ncs: held = false;\n}\n")
	tab.Press("z", chromedp.ModifierCtrl)
	tab.Sees("#verdict", "safe for 1 thread") // the text is back, and so is its verdict
	for _, address := range tab.Requested() {
		if !strings.HasPrefix(address, f.address) {
			t.Errorf("the page has asked for %s", address)
		}
	}
}

func (f form) traces(t *testing.T) {
	tab := f.open(t, "")
	for lesson, button := range map[string]string{"lost-update": "the failure", "philosophers": "the deadlock", "attempt-4": "the starving loop"} {
		pick(tab, lesson+".bp")
		tab.Click("#check")
		tab.Sees("#show-trace", button)
		look(t, tab, lesson)
		openTrace(tab, func() { tab.Click("#show-trace") })
		tab.Press(kb.ArrowRight + kb.ArrowRight + kb.ArrowRight + kb.ArrowLeft)
		tab.Await(frameStep, "2.")
		reload(tab)
		tab.Await("document.activeElement.tagName", "IFRAME")
		tab.Press(kb.ArrowRight + kb.ArrowRight)
		tab.Await(frameStep, "4.")
		tab.Press(kb.End)
		look(t, tab, lesson+"-trace")
		tab.Press(kb.Escape)
		tab.Await("trace.open", "false")
	}
}

func openTrace(tab *browser.Tab, how func()) {
	how()
	tab.Await("document.activeElement.tagName", "IFRAME")
}

func (f form) scheduling(t *testing.T) {
	tab := f.open(t, "")
	pick(tab, "philosophers.bp")
	tab.Paste("#constants", "N=3")
	tab.Click("#schedule-tab")
	tab.Sees("#population", "3 threads")
	for i, thread := range "00110" {
		tab.Await(`document.querySelectorAll("#past li").length`, string(rune('0'+i)))
		if i < 4 {
			tab.Click("#seat-" + string(thread))
		}
	}
	tab.Sees("#seat-0", "fork[1]=0, set by philosopher[1] in step 4")
	tab.Sees(".binding.changed", "fork={0, 0, 1}")
	look(t, tab, "schedule")
	tab.Click("#seat-0") // it waits
	tab.Press("22")
	tab.Sees("#board .card.unsafe", "after step 6, no thread can move")
	look(t, tab, "schedule-deadlock")
	tab.Click("#undo")
	tab.Sees(".binding", "fork={0, 0, 1}")
	reload(tab)
	tab.Sees("#past li:first-child", "philosopher[2] 12: while (true)")
	tab.Click("#redo")
	tab.Sees("#board .card.unsafe", "Deadlock")
	tab.Click("#restart")
	tab.Sees(".binding", "fork={1, 1, 1}")
}

func (f form) choices(t *testing.T) {
	tab := f.open(t, "")
	tab.Paste("#source", "shared bool on = *;\nshared int(0..99) k = 0;\nprocess p {\n  either { k = *; } or { skip; }\n  assert k != 42 || !on;\n}\n")
	tab.Click("#schedule-tab")
	tab.Sees(".binding", "on=false|k=0")
	tab.Eval(`document.getElementById("field-on").focus()`)
	tab.Press(kb.ArrowDown)
	tab.Sees(".binding", "on=true|k=0")
	tab.Click("#seat-0")
	tab.Sees(".prompts button", "line 4: k = *|line 4: skip")
	look(t, tab, "choice")
	tab.Press(kb.Enter)
	tab.Paste("#field-k", "100")
	tab.Press(kb.Enter)
	tab.Sees("#board .card", `k can be 0..99, not "100"`)
	tab.Click("#seat-0")
	tab.Click(".prompts button")
	tab.Paste("#field-k", "42")
	tab.Press(kb.Enter)
	tab.Sees("#seat-0", "will fail")
	tab.Press(kb.Enter)
	tab.Sees("#board .card.unsafe", "line 5: assert k != 42 || !on")
}

func (f form) stopping(t *testing.T) {
	tab := f.open(t, "")
	tab.Paste("#source", hopeless)
	tab.Click("#check")
	tab.Sees("#check", "Stop")
	tab.Click("#schedule-tab") // the page answers meanwhile
	tab.Click("#seat-1")
	tab.Sees("#past", "p[1]")
	tab.Click("#check-tab")
	tab.Sees("#verdict", "Checking")
	look(t, tab, "checking")
	for range 3 { // more than the server runs at once, so a check that went on would hold up the last
		tab.Click("#check")
		tab.Sees("#verdict", "stopped: nothing was established")
		tab.Click("#check")
	}
	pick(tab, "peterson.bp")
	tab.Sees("#check", "Check")
	tab.Click("#check")
	tab.Sees("#verdict", "safe for 2 threads")
	look(t, tab, "safe")
}

func (f form) keyboard(t *testing.T) {
	tab := f.open(t, "")
	reach := func(id string) {
		t.Helper()
		for range 30 {
			tab.Press(kb.Tab)
			if tab.Eval("document.activeElement.id") == id {
				return
			}
		}
		t.Fatalf("Tab never comes to %s", id)
	}
	reach("source")
	tab.Press(kb.Enter, chromedp.ModifierCtrl)
	tab.Sees("#verdict", "unsafe")
	reach("show-trace")
	openTrace(tab, func() { tab.Press(kb.Enter) })
	tab.Press(kb.Escape)
	tab.Await("document.activeElement.id", "show-trace")
	reach("check-tab")
	tab.Press(kb.ArrowRight)
	tab.Sees("#seat-1 kbd", "1")
	tab.Press("1")
	tab.Sees("#announcement", "Step 1")
	reach("seat-0")
	tab.Press(" ")
	tab.Sees("#announcement", "Step 2")
	tab.Press(kb.Backspace + kb.Backspace)
	tab.Sees("#announcement", "At the start")
}
