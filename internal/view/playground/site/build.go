package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const workerPackage = "bboom/internal/view/playground/wasm"

// busiest has the packages that are built with inlining. Doing without it in the others saves a tenth of the download.
var busiest = strings.Fields(`runtime internal/... sync/... math/bits encoding/binary github.com/dalzilio/rudd github.com/bits-and-blooms/bitset
	bboom/bdd bboom/internal/base/pace bboom/internal/core/template bboom/counter/internal/mdd
	bboom/explicit/internal/table bboom/explicit/internal/packed bboom/explicit/internal/step`)

// build returns the files that the Go toolchain makes or brings along.
func build(ctx context.Context) (map[string][]byte, error) {
	module, err := compile(ctx)
	if err != nil {
		return nil, err
	}
	root, err := runGo(ctx, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	glue, err := os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return nil, err
	}
	notices, err := licences(ctx, root)
	return map[string][]byte{moduleFile: module, "wasm_exec.js": glue, "licences.txt": notices}, err
}

func runGo(ctx context.Context, args ...string) (string, error) {
	var complaint strings.Builder
	command := exec.CommandContext(ctx, "go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), &complaint
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &complaint)
	}
	return strings.TrimSpace(string(out)), nil
}

func compile(ctx context.Context) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "playground-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	path := filepath.Join(scratch, "bboom.wasm")
	args := []string{"build", "-trimpath", "-ldflags=-s -w", "-gcflags=all=-l", "-o", path}
	for _, pattern := range busiest {
		args = append(args, "-gcflags="+pattern+"=")
	}
	if _, err := runGo(ctx, append(args, workerPackage)...); err != nil {
		return nil, err
	}
	module, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if joined, err := joinSegments(module); err == nil { // otherwise it is only larger
		module = joined
	}
	var packed bytes.Buffer
	writer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // the level is valid
	_, err = writer.Write(module)
	err = errors.Join(err, writer.Close())
	return packed.Bytes(), err
}

// licences gathers those of Go and of the libraries in the module, which ask to be passed on with it.
func licences(ctx context.Context, goRoot string) ([]byte, error) {
	listed, err := runGo(ctx, "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", workerPackage)
	if err != nil {
		return nil, err
	}
	var all bytes.Buffer
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq("Go "+goRoot+"\n"+listed, "\n"))) {
		name, folder, _ := strings.Cut(line, " ")
		entries, _ := os.ReadDir(folder) // a system's package of Go may keep its licence elsewhere
		for _, entry := range entries {
			if upper := strings.ToUpper(entry.Name()); strings.HasPrefix(upper, "LICEN") || strings.HasPrefix(upper, "NOTICE") {
				licence, err := os.ReadFile(filepath.Join(folder, entry.Name()))
				if err != nil {
					return nil, err
				}
				fmt.Fprintf(&all, "==== %s ====\n\n%s\n", name, licence)
			}
		}
	}
	return all.Bytes(), nil
}
