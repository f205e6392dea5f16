package lsp

import (
	"context"
	"fmt"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// document is an open text, with what the editor has been told about it.
type document struct {
	*revision
	version protocol.Integer
	outdate context.CancelFunc
	// faults come from reading the revision, and findings from its check.
	faults, findings []protocol.Diagnostic
	stopCheck        context.CancelFunc
	// turns has a slot for each request that is being answered.
	turns chan struct{}
}

// mostRequests at once for one document lets a quick one pass a slow one.
const mostRequests = 4

func (s *server) open(params protocol.DidOpenTextDocumentParams) error {
	item := params.TextDocument
	if earlier := s.documents[item.URI]; earlier != nil {
		earlier.outdate()
	}
	d := &document{version: item.Version, stopCheck: func() {}, turns: make(chan struct{}, mostRequests)}
	s.documents[item.URI] = d
	s.read(d, item.URI, item.Text, 0)
	return nil
}

func (s *server) opened(uri protocol.DocumentUri) (*document, error) {
	if d := s.documents[uri]; d != nil {
		return d, nil
	}
	return nil, fmt.Errorf("%s is not open", uri)
}

func (s *server) change(params protocol.DidChangeTextDocumentParams) error {
	d, err := s.opened(params.TextDocument.URI)
	if err != nil {
		return err
	}
	source := d.source
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case protocol.TextDocumentContentChangeEventWhole:
			source = change.Text
		case protocol.TextDocumentContentChangeEvent:
			source = edited(source, *change.Range, change.Text)
		}
	}
	d.version = params.TextDocument.Version
	if source == d.source { // what was said holds for the new version too
		s.publish(d)
	}
	s.revise(d, source)
	return nil
}

// save takes the text that comes with it, since some editors send the last change only afterwards.
func (s *server) save(params protocol.DidSaveTextDocumentParams) error {
	d, err := s.opened(params.TextDocument.URI)
	if err != nil {
		return err
	}
	if params.Text != nil {
		s.revise(d, *params.Text)
	}
	s.check(d)
	return nil
}

func (s *server) close(params protocol.DidCloseTextDocumentParams) error {
	d, err := s.opened(params.TextDocument.URI)
	if err != nil {
		return err
	}
	d.outdate()
	delete(s.documents, d.uri)
	d.faults, d.findings = nil, nil
	s.publish(d)
	return nil
}

// revise withdraws a verdict at once. Errors stay until the new text is read, so that they do not flicker.
func (s *server) revise(d *document, source string) {
	if source == d.source {
		return
	}
	d.outdate()
	judged := d.findings != nil
	d.faults, d.findings = nil, nil
	if judged {
		s.publish(d)
	}
	s.read(d, d.uri, source, typingPause)
}
