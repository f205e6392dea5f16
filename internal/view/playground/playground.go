// Package playground is the page on which students write, check and step programs, and the server of "bboom play".
//
// The page, in web/, puts all its questions to package service. Under "bboom play" a child process answers each one.
// In the static site, which ./site writes, ./wasm does so in a worker. setup.json tells the page which it is.
package playground

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"io/fs"
	"time"

	"bboom/internal/cli"
	"bboom/internal/view/page"
	"bboom/internal/view/runpage"
	"bboom/internal/view/service"
)

//go:embed web
var web embed.FS

// maxSource is the most bytes of a program, here and in web/program.js. With more, a browser's text box holds up the page.
const maxSource = 256 << 10

// UsualLimits bound a check unless the user gives others.
var UsualLimits = service.Limits{Time: cli.TimeoutFlag(time.Minute), Memory: 1 << 30}

// quickTime bounds the tasks that are not checks. They have no button to stop them.
const quickTime = cli.TimeoutFlag(10 * time.Second)

// Setup is what differs between playgrounds.
type Setup struct {
	// Module is the compressed WebAssembly that answers requests. Without one, the server does.
	Module string `json:"module,omitempty"`
	// File is the name of the one that the server reads and writes, if any.
	File   string         `json:"file,omitempty"`
	Limits service.Limits `json:"limits"`
}

// SetupFile is the name of the file that has the setup.
const SetupFile = "setup.json"

// Files returns the page and all that it loads, by name, apart from the module.
func (s Setup) Files() (map[string][]byte, error) {
	files := map[string][]byte{"shared.js": []byte(page.Module())}
	entries, err := web.ReadDir("web")
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		files[entry.Name()], err = fs.ReadFile(web, "web/"+entry.Name())
		if err != nil {
			return nil, err
		}
	}
	// The frame of a trace inherits the page's policy.
	digest := sha256.Sum256([]byte(page.Script()))
	files["index.html"] = bytes.Replace(files["index.html"], []byte("TRACE_SCRIPT"), base64.StdEncoding.AppendEncode([]byte("sha256-"), digest[:]), 1)
	course, err := readCourse()
	if err != nil {
		return nil, err
	}
	files[SetupFile], err = json.Marshal(struct {
		Setup
		QuickLimits service.Limits `json:"quickLimits"`
		Grace       time.Duration  `json:"grace"`
		Keywords    []string       `json:"keywords"`
		Course      []chapter      `json:"course"`
	}{s, s.quickLimits(), service.Grace, runpage.Keywords, course})
	return files, err
}

func (s Setup) quickLimits() service.Limits {
	return service.Limits{Time: quickTime, Memory: s.Limits.Memory}
}
