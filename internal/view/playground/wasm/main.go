//go:build js

// Command wasm is package service in a browser's worker, where web/worker.js runs it.
package main

import (
	"context"
	"strings"
	"syscall/js"

	"bboom/internal/view/service"
)

func main() {
	requests := make(chan string, 1) // the page sends one at a time
	js.Global().Set("answer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		requests <- args[0].String()
		return nil
	}))
	for request := range requests {
		var response strings.Builder
		if err := service.Serve(context.Background(), strings.NewReader(request), &response); err != nil {
			panic(err) // the worker reports that
		}
		js.Global().Call("respond", response.String())
	}
}
