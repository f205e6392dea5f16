package playground_test

import (
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"bboom/internal/dev/testenv"
)

func TestTheServerAnswersOnlyItsOwnPage(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "other.prop"), []byte("0|1"), 0o600); err != nil {
		t.Fatal(err)
	}
	bboom := testenv.Bboom(t)
	address := play(t, bboom, filepath.Join(folder, "new.bp"))
	if !regexp.MustCompile(`^http://127\.0\.0\.1:\d+/\w{26}/$`).MatchString(address) || address[len(address)-27:] == play(t, bboom)[len(address)-27:] {
		t.Fatalf("the address is %s", address)
	}
	own, _ := url.Parse(address)
	root, local := "http://"+own.Host, "localhost:"+own.Port()
	const question = `{"task": "check", "name": "a.bp", "source": "local b = 1; assert b;"}`
	for _, c := range []struct {
		method, address, host, origin, body string
		status                              int
		says                                string
	}{
		{"GET", address, "", "", "", 200, "<title>bboom"},
		{"GET", strings.TrimSuffix(address, "/"), "", "", "", 200, "<title>bboom"},
		{"POST", address + "answer", "", root, question, 200, "safe for any"},
		{"POST", address + "answer", local, "http://" + local, question, 200, "safe for any"},
		{"GET", root + "/", "", "", "", 403, "whole address"},
		{"GET", root + "/file", "", "", "", 403, "whole address"},
		{"POST", address[:len(address)-2] + "/answer", "", root, question, 403, "whole address"},
		{"GET", address + "file", "rebound.example:" + own.Port(), "", "", 403, "only at"},
		{"GET", address + "file", "", "http://other.example", "", 403, "its own page"},
		{"POST", address + "answer", "", "", question, 403, "its own page"},
		{"POST", address + "answer", "", "null", question, 403, "its own page"},
		{"PUT", address + "file", "", "http://127.0.0.1:1", "x", 403, "its own page"},
		{"PUT", address + "file", "", root, "x", 412, "has changed"},
		{"GET", address + "other.prop", "", "", "", 404, ""},
		{"GET", address + "file/..%2fother.prop", "", "", "", 404, ""},
		{"POST", address + "answer", "", root, `{"task": "check", "name": "` + filepath.ToSlash(folder) + `/other.tts", "source": "1 2\n0 0 -> 0 1\n"}`, 200, "target"},
		{"POST", address + "answer", "", root, `{"task": "check", "threads": "many"}`, 400, "threads"},
		{"POST", address + "answer", "", root, `{"source": "` + strings.Repeat(" ", 256<<10+1) + `"}`, 413, "up to 256 KiB"},
		{"POST", address + "answer", "", root, strings.Repeat(" ", 2<<20+1), 413, "up to 256 KiB"},
		{"PUT", address + "file", "", root, strings.Repeat(" ", 256<<10+1), 413, "up to 256 KiB"},
	} {
		request, err := http.NewRequestWithContext(t.Context(), c.method, c.address, strings.NewReader(c.body))
		if err != nil {
			t.Fatal(err)
		}
		request.Host = c.host
		if c.origin != "" {
			request.Header.Set("Origin", c.origin)
		}
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(response.Body)
		_ = response.Body.Close()
		if response.StatusCode != c.status || !strings.Contains(string(body), c.says) || strings.Contains(string(body), "unsafe:") {
			t.Errorf("%s %s from %q at %q: %s %.200s", c.method, c.address, c.origin, c.host, response.Status, body)
		}
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 1 {
		t.Errorf("the folder has %v", entries)
	}

	for want, args := range map[string][]string{
		"plain file": {folder}, "Boolean programs": {"net.tts"}, "cannot read": {filepath.Join(folder, "no", "a.bp")}, own.Port(): {"--port", own.Port()},
	} {
		out, err := exec.Command(bboom, append([]string{"play", "--no-browser"}, args...)...).CombinedOutput()
		if err == nil || !strings.Contains(string(out), want) {
			t.Errorf("%v: %v, %s", args, err, out)
		}
	}
}
