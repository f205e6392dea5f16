package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"reflect"
	"strconv"
	"strings"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// stream carries the messages. Unlike jsonrpc2's own, it answers a malformed one and reads on.
type stream struct {
	in      *bufio.Reader
	out     io.Writer
	writing sync.Mutex
}

func newStream(in io.Reader, out io.Writer) *stream {
	return &stream{in: bufio.NewReader(in), out: out}
}

func (s *stream) Close() error { return nil }

func (s *stream) WriteObject(message any) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	return jsonrpc2.VSCodeObjectCodec{}.WriteObject(s.out, message)
}

// refusal answers a message whose id is not known, for which jsonrpc2's responses have no form.
type refusal struct {
	Version string         `json:"jsonrpc"`
	ID      *jsonrpc2.ID   `json:"id"`
	Error   jsonrpc2.Error `json:"error"`
}

func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.body()
		if err != nil {
			return err
		}
		fault := json.Unmarshal(body, message)
		if fault == nil {
			return nil
		}
		reflect.ValueOf(message).Elem().SetZero()
		answer := refusal{Version: "2.0", Error: jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: fault.Error()}}
		if json.Valid(body) {
			answer.Error.Code = jsonrpc2.CodeInvalidRequest
		}
		if err := s.WriteObject(answer); err != nil {
			return err
		}
	}
}

// body passes over all up to a header with a length. That may start within a line, after the rest of a message that was too long.
func (s *stream) body() ([]byte, error) {
	length := int64(-1)
	for {
		line, err := s.in.ReadString('\n')
		if err != nil {
			return nil, err
		}
		if _, value, found := strings.Cut(strings.ToLower(line), "content-length:"); found {
			length, _ = strconv.ParseInt(strings.TrimSpace(value), 10, 64) // what is no number leaves an empty body, which is refused
		}
		if length >= 0 && strings.TrimSpace(line) == "" {
			var body bytes.Buffer // grows with what arrives, whatever the header claims
			_, err := io.CopyN(&body, s.in, length)
			return body.Bytes(), err
		}
	}
}
