package lsp

import (
	"context"
	"fmt"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// noticeable is how long work lasts before the editor is told of it.
const noticeable = 500 * time.Millisecond

// showProgress has the editor show a title until the returned function is called.
func (s *server) showProgress(ctx context.Context, title string) (done func()) {
	ctx, done = context.WithCancel(ctx)
	if !s.client.Window.WorkDoneProgress {
		return done
	}
	s.inBackground(func() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(noticeable):
		}
		token := protocol.ProgressToken{Value: fmt.Sprint("bboom-", s.progressTokens.Add(1))}
		if s.conn.Call(s.ctx, protocol.ServerWindowWorkDoneProgressCreate, protocol.WorkDoneProgressCreateParams{Token: token}, nil) != nil {
			return
		}
		_ = s.conn.Notify(ctx, protocol.MethodProgress, protocol.ProgressParams{Token: token, Value: protocol.WorkDoneProgressBegin{Kind: "begin", Title: title}})
		<-ctx.Done()
		_ = s.conn.Notify(ctx, protocol.MethodProgress, protocol.ProgressParams{Token: token, Value: protocol.WorkDoneProgressEnd{Kind: "end"}})
	})
	return done
}
