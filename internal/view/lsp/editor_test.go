package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/view/service"
)

// hangs marks a text whose check, and stuck one whose reading too, lasts until it is ended.
const hangs, stuck = "// hangs\n", "// stuck\n"

// The test binary is its own child process.
func TestMain(m *testing.M) {
	if len(os.Args) < 2 || os.Args[1] != service.Command {
		_ = os.Setenv("GORACE", "atexit_sleep_ms=0") // or each child lingers for a second
		os.Exit(m.Run())
	}
	data, _ := io.ReadAll(os.Stdin)
	var request service.Request
	_ = json.Unmarshal(data, &request)
	if strings.HasPrefix(request.Source, stuck) || strings.HasPrefix(request.Source, hangs) && request.Task == service.Checking {
		time.Sleep(time.Hour)
	}
	_ = service.Serve(context.Background(), strings.NewReader(string(data)), os.Stdout)
}

type object = map[string]any

type message struct {
	ID     *int
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  struct{ Code int }
}

// editor is a client that shares no code with the server.
type editor struct {
	*testing.T
	out      io.WriteCloser
	received chan message
	// backlog has what came while something else was awaited.
	backlog []message
	ended   chan error
	lastID  int
	uri     string
}

func connect(t *testing.T, options Options) *editor {
	t.Parallel()
	options.Runner.Bboom, _ = os.Executable()
	requests, out := io.Pipe()
	in, answers := io.Pipe()
	e := &editor{T: t, out: out, received: make(chan message, 1000), ended: make(chan error, 1), uri: "file:///a%20b/lock.bp"}
	go func() {
		e.ended <- Serve(context.Background(), requests, answers, options)
		close(e.ended)
		_ = answers.Close()
	}()
	go func() {
		for reader := bufio.NewReader(in); ; {
			var length int64
			var m message
			if _, err := fmt.Fscanf(reader, "Content-Length: %d\n\n", &length); err != nil {
				return
			}
			body, _ := io.ReadAll(io.LimitReader(reader, length))
			_ = json.Unmarshal(body, &m)
			e.received <- m
		}
	}()
	t.Cleanup(func() { _, _ = out.Close(), <-e.ended })
	return e
}

// start opens a text in a server with no limits.
func start(t *testing.T, source string) *editor {
	e := connect(t, Options{Threads: report.Any})
	e.call("initialize", object{"capabilities": object{}})
	e.open(source)
	return e
}

func (e *editor) write(body string) {
	fmt.Fprintf(e.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
}

func (e *editor) send(m object) {
	m["jsonrpc"] = "2.0"
	body, _ := json.Marshal(m)
	e.write(string(body))
}

func (e *editor) await(wanted func(message) bool) message {
	e.Helper()
	for i := 0; ; i++ {
		if i == len(e.backlog) {
			select {
			case m := <-e.received:
				e.backlog = append(e.backlog, m)
			case <-time.After(time.Minute):
				e.Fatalf("waited in vain, and got only %v", e.backlog)
			}
		}
		if m := e.backlog[i]; wanted(m) {
			e.backlog = append(e.backlog[:i], e.backlog[i+1:]...)
			return m
		}
	}
}

func (e *editor) call(method string, params any) message {
	e.Helper()
	e.lastID++
	e.send(object{"id": e.lastID, "method": method, "params": params})
	return e.await(func(m message) bool { return m.Method == "" && m.ID != nil && *m.ID == e.lastID })
}

func (e *editor) ask(method string, line, character int) json.RawMessage {
	e.Helper()
	answer := e.call("textDocument/"+method, object{"textDocument": object{"uri": e.uri}, "position": object{"line": line, "character": character}})
	if answer.Error.Code != 0 {
		e.Fatalf("%s fails with %d", method, answer.Error.Code)
	}
	return answer.Result
}

func (e *editor) tell(method string, document, params object) {
	document["uri"], params["textDocument"] = e.uri, document
	e.send(object{"method": "textDocument/" + method, "params": params})
}

func (e *editor) open(source string) {
	e.tell("didOpen", object{"version": 1, "text": source}, object{})
}
func (e *editor) save() { e.tell("didSave", object{}, object{}) }

func (e *editor) change(version int, source string) {
	e.tell("didChange", object{"version": version}, object{"contentChanges": []object{{"text": source}}})
}

type span struct{ Start, End struct{ Line, Character int } }

func (s span) String() string {
	return fmt.Sprintf("%d:%d-%d:%d", s.Start.Line, s.Start.Character, s.End.Line, s.End.Character)
}

// published returns the next diagnostics, as "v1" and then "; severity range message" for each.
func (e *editor) published() string {
	e.Helper()
	var params struct {
		Version     int
		Diagnostics []struct {
			Range    span
			Severity int
			Message  string
		}
	}
	_ = json.Unmarshal(e.await(func(m message) bool { return m.Method == "textDocument/publishDiagnostics" }).Params, &params)
	if params.Diagnostics == nil {
		e.Error("the diagnostics are null")
	}
	shown := fmt.Sprint("v", params.Version)
	for _, d := range params.Diagnostics {
		shown += fmt.Sprintf("; %s %v %s", []string{"", "error", "warning", "information"}[d.Severity], d.Range, d.Message)
	}
	return shown
}

// expect takes the next diagnostics. In the pattern, "…" stands for any text within one of them.
func (e *editor) expect(pattern string) {
	e.Helper()
	got := e.published()
	if !matches(pattern, got) {
		e.Fatalf("got  %s\nwant %s", got, pattern)
	}
}

func matches(pattern, got string) bool {
	count := regexp.MustCompile(`; (error|warning|information) \d`)
	return len(count.FindAllString(got, -1)) == len(count.FindAllString(pattern, -1)) &&
		regexp.MustCompile("(?s)^"+strings.ReplaceAll(regexp.QuoteMeta(pattern), "…", ".*")+"$").MatchString(got)
}
