package playground

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"path"
	"strings"
	"time"

	"bboom/internal/view/service"
)

// Port is a TCP port, or 0 for any that is free.
type Port uint16

// Options are those of "bboom play".
type Options struct {
	Port Port
	// File, if set, is the path of the one program that the page may open and save.
	File   string
	Runner service.Runner
}

// Server serves one playground on the loopback interface.
type Server struct {
	listener net.Listener
	// token is the first part of each path. Other users of the machine and other pages in the browser do not know it.
	token  string
	routes *http.ServeMux
	// checks and quick have their own seats, so that typing never waits for a check.
	checks, quick desk
}

// desk runs a few requests at a time.
type desk struct {
	service.Runner
	seats chan struct{}
}

const (
	seatsAtADesk = 2
	// maxBody has room for a program in JSON's escapes, and for a long schedule.
	maxBody = 8 * maxSource
)

// Listen opens the port.
func Listen(options Options) (*Server, error) {
	s := &Server{token: rand.Text(), routes: http.NewServeMux()}
	setup := Setup{Limits: options.Runner.Limits}
	if options.File != "" {
		file, err := openFile(options.File)
		if err != nil {
			return nil, err
		}
		setup.File = file.name()
		s.routes.HandleFunc("GET /file", file.get)
		s.routes.HandleFunc("PUT /file", file.put)
	}
	files, err := setup.Files()
	if err != nil {
		return nil, err
	}
	for name, content := range files {
		s.routes.HandleFunc("GET /"+strings.Replace(name, "index.html", "{$}", 1), func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Type", contentTypes[path.Ext(name)])
			http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
		})
	}
	s.checks = desk{options.Runner, make(chan struct{}, seatsAtADesk)}
	s.quick = desk{service.Runner{Bboom: options.Runner.Bboom, Limits: setup.quickLimits()}, make(chan struct{}, seatsAtADesk)}
	s.routes.HandleFunc("POST /answer", s.answer)
	s.listener, err = net.Listen("tcp4", fmt.Sprintf("127.0.0.1:%d", options.Port))
	return s, err
}

// contentTypes spares a look at the system's table, which is a file, and is wrong about scripts on some machines.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8",
	".json": "application/json", ".svg": "image/svg+xml",
}

// Address is that of the page, with the token.
func (s *Server) Address() string { return fmt.Sprintf("http://%s/%s/", s.listener.Addr(), s.token) }

// Serve returns when the context has ended, and with it all requests.
func (s *Server) Serve(ctx context.Context) error {
	const patience = 30 * time.Second
	server := &http.Server{
		Handler: http.HandlerFunc(s.guard), BaseContext: func(net.Listener) context.Context { return ctx },
		ReadTimeout: patience, IdleTimeout: patience, MaxHeaderBytes: 64 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(s.listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// A file that is being saved gets a moment. A connection that the browser has opened in advance would take for ever.
	closing, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second/2)
	defer cancel()
	if server.Shutdown(closing) != nil {
		return server.Close()
	}
	return nil
}

// guard lets through only what the page itself asks for.
func (s *Server) guard(w http.ResponseWriter, r *http.Request) {
	for name, value := range map[string]string{
		"Cache-Control": "no-store", "Content-Security-Policy": "frame-ancestors 'none'", "Cross-Origin-Resource-Policy": "same-origin",
		"Referrer-Policy": "same-origin", "X-Content-Type-Options": "nosniff",
	} {
		w.Header().Set(name, value)
	}
	own, origin := s.listener.Addr().String(), r.Header.Get("Origin")
	token, _, hasSlash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	switch {
	case r.Host != own && r.Host != strings.Replace(own, "127.0.0.1", "localhost", 1): // a name that someone has pointed at loopback
		http.Error(w, "this playground answers only at "+own, http.StatusForbidden)
	case origin != "http://"+r.Host && (origin != "" || r.Method != http.MethodGet && r.Method != http.MethodHead):
		http.Error(w, "this playground answers only its own page", http.StatusForbidden)
	case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) == 0:
		http.Error(w, "open the whole address that bboom play has printed; it is a new one each time", http.StatusForbidden)
	case !hasSlash:
		http.Redirect(w, r, "/"+s.token+"/", http.StatusFound)
	default:
		http.StripPrefix("/"+s.token, s.routes).ServeHTTP(w, r)
	}
}

var errTooLarge = fmt.Errorf("the playground takes programs of up to %d KiB; bboom check takes larger ones", maxSource>>10)

// readBody has answered if it returns false.
func readBody(w http.ResponseWriter, r *http.Request, most int64) ([]byte, bool) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, most))
	if _, isLarge := errors.AsType[*http.MaxBytesError](err); isLarge {
		http.Error(w, errTooLarge.Error(), http.StatusRequestEntityTooLarge)
	} else if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
	}
	return body, err == nil
}

func (s *Server) answer(w http.ResponseWriter, r *http.Request) {
	body, ok := readBody(w, r, maxBody)
	if !ok {
		return
	}
	var request service.Request
	if err := json.Unmarshal(body, &request); err != nil {
		http.Error(w, "the request cannot be read: "+err.Error(), http.StatusBadRequest)
		return
	}
	if len(request.Source) > maxSource {
		http.Error(w, errTooLarge.Error(), http.StatusRequestEntityTooLarge)
		return
	}
	d := s.quick
	if request.Task == service.Checking {
		d = s.checks
	}
	select {
	case d.seats <- struct{}{}:
		defer func() { <-d.seats }()
		w.Header().Set("Content-Type", contentTypes[".json"])
		_ = json.NewEncoder(w).Encode(d.Answer(r.Context(), request)) // it fails only if the page has stopped listening
	case <-r.Context().Done():
		http.Error(w, "bboom play has ended", http.StatusServiceUnavailable)
	}
}
