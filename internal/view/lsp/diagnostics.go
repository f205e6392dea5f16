package lsp

import (
	"context"
	"slices"
	"strings"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/view/service"
)

const (
	// typingPause is how long a text must stand before it is read.
	typingPause = 100 * time.Millisecond
	// mostChecks at once keeps "save all" from taking the machine.
	mostChecks = 2
)

// ask does a task that is no check.
func (s *server) ask(ctx context.Context, task service.Task, r *revision) service.Response {
	return service.Runner{Bboom: s.Runner.Bboom}.Answer(ctx, service.Request{Task: task, Name: r.name, Source: r.source})
}

// read makes a text the document's, and after a pause publishes its faults.
func (s *server) read(d *document, uri protocol.DocumentUri, source string, pause time.Duration) {
	ctx, outdate := context.WithCancel(s.ctx)
	r := newRevision(ctx, uri, source)
	d.revision, d.outdate = r, outdate
	s.inBackground(func() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		var faults []protocol.Diagnostic
		if !r.isNet() {
			faults = r.diagnostics(s.ask(ctx, service.Diagnosing, r))
		}
		s.update(ctx, d, func() { d.faults = faults })
	})
}

// check replaces any that is running for the document, and publishes the verdict.
func (s *server) check(d *document) {
	d.stopCheck()
	r := d.revision
	ctx, stop := context.WithCancel(r.ctx)
	d.stopCheck = stop
	s.inBackground(func() {
		if r.isNet() {
			return
		}
		defer s.showProgress(ctx, "Checking "+r.name)()
		select {
		case <-ctx.Done():
			return
		case s.checkSlots <- struct{}{}:
			defer func() { <-s.checkSlots }()
		}
		findings := r.diagnostics(s.Runner.Answer(ctx, service.Request{Task: service.Checking, Name: r.name, Source: r.source, Threads: s.Threads}))
		s.update(ctx, d, func() { d.findings = findings })
	})
}

// update stores and publishes a result, unless its context has ended. That happens under the same mutex, so none is stale.
func (s *server) update(ctx context.Context, d *document, store func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if ctx.Err() == nil {
		store()
		s.publish(d)
	}
}

func (s *server) publish(d *document) {
	all := append([]protocol.Diagnostic{}, d.findings...) // never null
	for _, fault := range d.faults {
		if !slices.ContainsFunc(d.findings, func(f protocol.Diagnostic) bool { return f.Range == fault.Range && f.Message == fault.Message }) {
			all = append(all, fault)
		}
	}
	params := protocol.PublishDiagnosticsParams{URI: d.uri, Version: new(protocol.UInteger(max(d.version, 0))), Diagnostics: all}
	_ = s.conn.Notify(s.ctx, protocol.ServerTextDocumentPublishDiagnostics, params) // fails only if the client has left
}

// diagnostics puts what has no place on the first line.
func (r *revision) diagnostics(response service.Response) (list []protocol.Diagnostic) {
	add := func(severity protocol.DiagnosticSeverity, place protocol.Range, lines ...string) {
		list = append(list, protocol.Diagnostic{Range: place, Severity: &severity, Source: new("bboom"), Message: strings.Join(lines, "\n")})
	}
	var scope []string
	if verdict := response.Verdict; verdict != nil {
		scope = slices.Concat(verdict.Notes, verdict.Warnings)
		if !slices.ContainsFunc(response.Marks, func(m service.Mark) bool { return m.Severity == service.Failure }) {
			add(severityOf(verdict.Kind), r.firstWord(), append([]string{verdict.Summary}, scope...)...)
		}
	}
	if response.Fault != "" {
		add(protocol.DiagnosticSeverityError, r.firstWord(), response.Fault)
	}
	for _, mark := range response.Marks {
		switch place := between(mark.Start, mark.End); mark.Severity {
		case service.Failure:
			add(protocol.DiagnosticSeverityError, place, append([]string{mark.Message}, scope...)...)
		case service.Warning:
			add(protocol.DiagnosticSeverityWarning, place, mark.Message)
		default:
			add(protocol.DiagnosticSeverityError, place, mark.Message)
		}
	}
	return list
}

func severityOf(verdict report.Verdict) protocol.DiagnosticSeverity {
	switch verdict {
	case report.Safe:
		return protocol.DiagnosticSeverityInformation
	case report.Unsafe:
		return protocol.DiagnosticSeverityError
	}
	return protocol.DiagnosticSeverityWarning
}

// firstWord is enough to point at, and little to underline.
func (r *revision) firstWord() protocol.Range {
	end := strings.IndexAny(r.source, " \t\r\n")
	if end < 0 {
		end = len(r.source)
	}
	return between(text.Spot{}, text.Spot{Character: width(r.source[:end])})
}
