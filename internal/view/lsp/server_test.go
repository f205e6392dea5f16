package lsp

import (
	"errors"
	"io"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
)

func (e *editor) expectCode(answer message, code int) {
	e.Helper()
	if answer.Error.Code != code {
		e.Errorf("the error code is %d, want %d", answer.Error.Code, code)
	}
}

func TestLifeCycle(t *testing.T) {
	e := connect(t, Options{})
	e.open(safe) // too early
	e.expectCode(e.call("textDocument/hover", object{}), -32002)
	e.expectCode(e.call("initialize", object{}), 0)
	e.expectCode(e.call("initialize", object{}), -32600)
	e.expectCode(e.call("textDocument/rename", object{}), -32601)
	if got := string(e.ask("hover", 0, 0)); got != "null" {
		t.Errorf("a text that is not open has the hover %s", got)
	}
	e.open(hangs + safe)
	e.save()
	e.expectCode(e.call("shutdown", nil), 0)
	e.expectCode(e.call("textDocument/hover", object{}), -32600)
	e.send(object{"method": "exit"})
	if err := <-e.ended; err != nil {
		t.Error(err)
	}
}

func TestExitWithoutShutdownFails(t *testing.T) {
	e := start(t, stuck)
	e.send(object{"method": "exit"})
	if err := <-e.ended; !errors.Is(err, ErrNoShutdown) {
		t.Error(err)
	}
}

func init() {
	requests["textDocument/panicLater"] = request(func(query) (int, error) { panic("planted") })
	requests["panicAtOnce"] = func(*server, *jsonrpc2.Request) error { panic("planted") }
}

func TestTheServerOutlivesBadMessages(t *testing.T) {
	e := start(t, safe)
	for body, code := range map[string]int{
		"": -32700, `{"id": 1, "meth`: -32700, "null": -32600, "[]": -32600, "{}": -32600, `{"id": {}, "method": "shutdown"}`: -32600,
	} {
		e.write(body)
		e.expectCode(e.await(func(m message) bool { return m.Method == "" && m.ID == nil }), code)
	}
	_, _ = io.WriteString(e.out, "noise\n\nContent-Type: text\r\nmore noise")
	e.expectCode(e.call("textDocument/hover", object{"position": "here"}), -32602)
	e.send(object{"method": "textDocument/didChange"})
	e.await(func(m message) bool { return m.Method == "window/logMessage" })
	e.expectCode(e.call("panicAtOnce", nil), -32603)
	e.expectCode(e.call("textDocument/panicLater", object{"textDocument": object{"uri": e.uri}}), -32603)
	if got := e.places("definition", 1, 8); got != "[0:7-0:8]" {
		t.Errorf("afterwards, the definition is at %s", got)
	}
}
