package lsp

import (
	"strings"
	"testing"
	"time"

	"bboom/internal/cli"
	"bboom/internal/view/service"
)

const (
	safe   = "shared a = 0;\nassert !a;\n"
	unsafe = "shared a = 0;\nassert !a;\na = 1;\n"
)

func TestFaultsAreMarkedInUTF16(t *testing.T) {
	e := start(t, "\ufeffshared a = 0;\r\n\r\t/* 😀\u200b */ assert a & bb;")
	e.expect(`v1; error 2:22-2:24 "bb" is not declared…`)
	e.change(2, "shared a = 0, idle = 0;\nassert a;")
	e.expect(`v2; warning 0:14-0:18 …never read…`)
	e.tell("didChange", object{"version": 3}, object{"contentChanges": []object{
		{"text": "shared a = 0;\r/*😀*/ assert b"},
		{"text": "a;", "range": object{"start": object{"line": 1, "character": 14}, "end": object{"line": 1, "character": 99}}},
	}})
	e.expect("v3")
}

func TestTheVerdictLastsUntilTheTextChanges(t *testing.T) {
	e := start(t, safe)
	e.expect("v1")
	e.save()
	e.expect("v1; information 0:0-0:6 safe for any number of threads\n…checked…")
	e.change(2, stuck+unsafe) // is never read, so the verdict goes without that
	e.expect("v2")
	e.change(3, unsafe)
	e.expect("v3")
	e.save()
	e.expect("v3; error 1:0-1:10 unsafe: …with 2 threads…")
	e.tell("didClose", object{}, object{})
	e.expect("v3")
}

func TestASaveMayComeBeforeItsChange(t *testing.T) {
	e := start(t, safe)
	e.expect("v1")
	e.tell("didSave", object{}, object{"text": unsafe})
	e.change(2, unsafe)
	for got := e.published(); !matches("v2; error 1:0-1:10 unsafe…", got); got = e.published() {
		if strings.Contains(got, "information") {
			t.Fatal(got)
		}
	}
}

func TestASaveRepeatsNoFault(t *testing.T) {
	e := start(t, "assert b;")
	e.expect("v1; error 0:7-0:8 …")
	e.save()
	e.expect("v1; error 0:7-0:8 …")
	e.change(2, "shared idle = 0;\nassert true;")
	e.expect("v2")
	e.expect("v2; warning 0:7-0:11 …")
	e.save()
	e.expect("v2; information 0:0-0:6 safe…; warning 0:7-0:11 …")
}

func TestEachAwaitOfADeadlockIsMarked(t *testing.T) {
	e := start(t, "shared a = false;\nprocess p { await a; }\nprocess q { await a; }")
	e.expect("v1")
	e.save()
	e.expect("v1; error 1:12-1:20 …deadlock…; error 2:12-2:20 …deadlock…")
}

func TestTheVerdictNamesItsThreads(t *testing.T) {
	e := connect(t, Options{Threads: 1})
	e.call("initialize", object{})
	e.open(unsafe)
	e.expect("v1")
	e.save()
	e.expect("v1; information 0:0-0:6 safe for 1 thread\n…")
}

func TestALongCheckShowsProgressAndEndsUnknown(t *testing.T) {
	e := connect(t, Options{Runner: service.Runner{Limits: service.Limits{Time: cli.TimeoutFlag(time.Second)}}})
	e.call("initialize", object{"capabilities": object{"window": object{"workDoneProgress": true}}})
	e.open(hangs + safe)
	e.expect("v1")
	e.save()
	e.send(object{"id": e.await(func(m message) bool { return m.Method == "window/workDoneProgress/create" }).ID, "result": nil})
	for _, want := range []string{"Checking lock.bp", `"end"`} {
		if got := e.await(func(m message) bool { return m.Method == "$/progress" }).Params; !strings.Contains(string(got), want) {
			t.Errorf("the progress is %s, want %s", got, want)
		}
	}
	e.expect("v1; warning 0:0-0:2 unknown: the time limit of 1s was reached…")
}

// More checks hang here than may run at once, so the last is answered only if each has ended those before it.
func TestOutdatedChecksEndAndSayNothing(t *testing.T) {
	e := start(t, hangs+unsafe)
	e.expect("v1")
	for range mostChecks + 1 {
		e.save()
		if got := e.ask("definition", 2, 8); !strings.Contains(string(got), "range") {
			t.Errorf("during a check, the definition is %s", got)
		}
	}
	first := e.uri
	for _, e.uri = range []string{"untitled:Untitled-1", first} {
		if e.uri == first {
			e.change(1, safe)
		} else {
			e.open(safe)
		}
		e.expect("v1")
		e.save()
		e.expect("v1; information 0:0-0:6 safe…")
	}
}

func TestNetsAreLeftAlone(t *testing.T) {
	e := start(t, safe)
	e.expect("v1")
	for uri, source := range map[string]string{"file:///a.tts": "2 2\n0 0 -> 1 1\n", "untitled:1": "2 2\n0 0 -> 1 1\n", "file:///a.SPEC": "if"} {
		e.uri = uri
		e.open(source)
		e.save()
		e.expect("v1")
		for _, method := range []string{"formatting", "completion", "hover"} {
			if got := string(e.ask(method, 0, 0)); got != "null" {
				t.Errorf("%s of %s is %s", method, uri, got)
			}
		}
	}
}
