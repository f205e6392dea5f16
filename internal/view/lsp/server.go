// Package lsp is the language server of docs/editors.md.
//
// One goroutine takes the messages in turn, and does nothing slow. Each text of a document is an immutable revision.
// A request is answered in the background from the revision that it met. Parsing, checking and formatting are left to
// package service, in processes that end when their revision is outdated.
//
// The protocol's types are glsp's. Its server is not used: that answers one request at a time, ends at a malformed
// message, and links in logging and web sockets, for which every bboom command would pay at its start.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"sync"
	"sync/atomic"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"bboom/internal/base/report"
	"bboom/internal/view/service"
)

// Options says how a saved text is checked.
type Options struct {
	// Runner has the limits of a check. Its other work has none but the default on memory.
	Runner  service.Runner
	Threads report.Threads
	Version string
}

// ErrNoShutdown is for a client that left without asking the server to shut down.
var ErrNoShutdown = errors.New("the editor left without a shutdown request")

type phase uint8

const (
	starting phase = iota
	running
	shutDown
	abandoned
)

// The protocol's own error codes.
const (
	codeNotInitialized  = -32002
	codeContentModified = -32801
)

type server struct {
	Options
	// ctx ends when the server stops running, and with it all the work.
	ctx            context.Context
	cancel         context.CancelFunc
	requests, work sync.WaitGroup
	checkSlots     chan struct{}
	progressTokens atomic.Uint64

	// mutex guards what follows, and is held while diagnostics are sent, so that they go out in order.
	mutex     sync.Mutex
	phase     phase
	conn      *jsonrpc2.Conn
	client    abilities
	documents map[protocol.DocumentUri]*document
}

// Serve talks to one client until that leaves. It writes nothing but the protocol.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	s := &server{Options: options, checkSlots: make(chan struct{}, mostChecks), documents: map[protocol.DocumentUri]*document{}}
	s.ctx, s.cancel = context.WithCancel(ctx)
	defer s.work.Wait()
	defer s.cancel()
	<-jsonrpc2.NewConn(ctx, newStream(in, out), s).DisconnectNotify()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.phase != shutDown {
		s.phase = abandoned
		return ErrNoShutdown
	}
	return nil
}

// Handle takes one message.
func (s *server) Handle(_ context.Context, conn *jsonrpc2.Conn, message *jsonrpc2.Request) {
	if message.Method == protocol.MethodShutdown {
		s.requests.Wait() // their answers come first
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.conn == nil {
		s.conn = conn
	}
	if err := report.Guard(func() error { return s.dispatch(message) }); err != nil {
		s.fail(message, err)
	}
}

func (s *server) dispatch(message *jsonrpc2.Request) error {
	switch method := message.Method; {
	case method == protocol.MethodExit:
		return s.conn.Close()
	case message.Notif && s.phase == running && notifications[method] != nil:
		return notifications[method](s, message)
	case message.Notif:
		return nil
	case s.phase == starting && method == protocol.MethodInitialize:
		return s.initialize(message)
	case s.phase == starting:
		return &jsonrpc2.Error{Code: codeNotInitialized, Message: "the server is not initialized"}
	case s.phase != running || method == protocol.MethodInitialize:
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the time for " + method + " is over"}
	case method == protocol.MethodShutdown:
		s.phase = shutDown
		s.cancel()
		return s.conn.Reply(s.ctx, message.ID, nil)
	case requests[method] != nil:
		return requests[method](s, message)
	}
	return &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "there is no method " + message.Method}
}

// fail answers a request with an error, or logs that of a notification. If that fails too, nobody is left to tell.
func (s *server) fail(message *jsonrpc2.Request, err error) {
	if message.Notif {
		s.log(message.Method + ": " + err.Error())
		return
	}
	failure, coded := errors.AsType[*jsonrpc2.Error](err)
	if !coded {
		failure = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: err.Error()}
	}
	_ = s.conn.ReplyWithError(s.ctx, message.ID, failure)
}

func (s *server) log(complaint string) {
	_ = s.conn.Notify(s.ctx, protocol.ServerWindowLogMessage, protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: complaint})
}

// inBackground does work that no request waits for.
func (s *server) inBackground(work func()) {
	s.work.Go(func() {
		if err := report.Guard(func() error { work(); return nil }); err != nil {
			s.log(err.Error())
		}
	})
}

func paramsOf[Params any](message *jsonrpc2.Request) (params Params, err error) {
	if message.Params == nil {
		return params, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: "the parameters are missing"}
	}
	if err := json.Unmarshal(*message.Params, &params); err != nil {
		return params, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
	}
	return params, nil
}
