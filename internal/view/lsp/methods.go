package lsp

import (
	"slices"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"bboom/internal/base/report"
)

// handler runs with the server's mutex held. One for a request sees to the answer, unless it returns an error.
type handler func(*server, *jsonrpc2.Request) error

var notifications = map[protocol.Method]handler{
	protocol.MethodTextDocumentDidOpen:   notification((*server).open),
	protocol.MethodTextDocumentDidChange: notification((*server).change),
	protocol.MethodTextDocumentDidSave:   notification((*server).save),
	protocol.MethodTextDocumentDidClose:  notification((*server).close),
}

var requests = map[protocol.Method]handler{
	protocol.MethodTextDocumentDefinition:        request(query.definition),
	protocol.MethodTextDocumentReferences:        request(query.references),
	protocol.MethodTextDocumentDocumentHighlight: request(query.highlights),
	protocol.MethodTextDocumentDocumentSymbol:    request(query.symbols),
	protocol.MethodTextDocumentHover:             request(query.hover),
	protocol.MethodTextDocumentCompletion:        request(query.completion),
	protocol.MethodTextDocumentFormatting:        request(query.formatting),
}

func notification[Params any](take func(*server, Params) error) handler {
	return func(s *server, message *jsonrpc2.Request) error {
		params, err := paramsOf[Params](message)
		if err != nil {
			return err
		}
		return take(s, params)
	}
}

// query is a request about a revision. Its parameters are those of references, of which each other request has a part.
type query struct {
	*revision
	server *server
	params protocol.ReferenceParams
}

// request answers null for a document that is not open, or is a net.
func request[Result any](answer func(query) (Result, error)) handler {
	return func(s *server, message *jsonrpc2.Request) error {
		params, err := paramsOf[protocol.ReferenceParams](message)
		if err != nil {
			return err
		}
		d := s.documents[params.TextDocument.URI]
		if d == nil {
			return s.conn.Reply(s.ctx, message.ID, nil)
		}
		q := query{d.revision, s, params}
		s.requests.Go(func() {
			err := report.Guard(func() (err error) {
				var result Result
				if !q.isNet() {
					result, err = inTurn(d, q, answer)
				}
				if err != nil {
					return err
				}
				return s.conn.Reply(s.ctx, message.ID, result)
			})
			if err != nil {
				s.fail(message, err)
			}
		})
		return nil
	}
}

// inTurn keeps the requests about a large text from piling up as it is typed in: one that is outdated while it waits is dropped.
func inTurn[Result any](d *document, q query, answer func(query) (Result, error)) (none Result, _ error) {
	select {
	case d.turns <- struct{}{}:
	default:
		select {
		case d.turns <- struct{}{}:
		case <-q.ctx.Done():
			return none, &jsonrpc2.Error{Code: codeContentModified, Message: "the text has changed"}
		}
	}
	defer func() { <-d.turns }()
	return answer(q)
}

// abilities is what we need of a client's capabilities. It is read by itself because the rest changes with each release.
type abilities struct {
	TextDocument struct {
		Hover protocol.HoverClientCapabilities `json:"hover"`
	} `json:"textDocument"`
	Window struct {
		WorkDoneProgress bool `json:"workDoneProgress"`
	} `json:"window"`
}

func (a abilities) readsMarkdown() bool {
	formats := a.TextDocument.Hover.ContentFormat
	return formats == nil || slices.Contains(formats, protocol.MarkupKindMarkdown)
}

func (s *server) initialize(message *jsonrpc2.Request) error {
	params, err := paramsOf[struct {
		Capabilities abilities `json:"capabilities"`
	}](message)
	if err != nil {
		return err
	}
	s.client, s.phase = params.Capabilities, running
	return s.conn.Reply(s.ctx, message.ID, protocol.InitializeResult{
		ServerInfo: &protocol.InitializeResultServerInfo{Name: "bboom", Version: &s.Version},
		Capabilities: protocol.ServerCapabilities{
			// With whole texts, no lost or late change can make a verdict that of another program.
			TextDocumentSync: protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: protocol.SaveOptions{IncludeText: new(true)},
			},
			DefinitionProvider: true, ReferencesProvider: true, DocumentHighlightProvider: true, DocumentSymbolProvider: true,
			HoverProvider: true, CompletionProvider: &protocol.CompletionOptions{}, DocumentFormattingProvider: true,
		},
	})
}
