package playground_test

import (
	"bufio"
	"flag"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"bboom/internal/dev/browser"
	"bboom/internal/dev/testenv"
)

var screenshots = flag.String("screenshots", "", "a folder for pictures of the page")

// play runs the command until the test ends, and returns the first line that it prints.
func play(t testing.TB, bboom string, args ...string) string {
	t.Helper()
	command := exec.Command(bboom, append([]string{"play", "--no-browser"}, args...)...)
	command.Stderr = os.Stderr
	out, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if command.Process.Signal(os.Interrupt) != nil {
			_ = command.Process.Kill()
		} else if err := command.Wait(); err != nil {
			t.Errorf("after Ctrl-C: %v", err)
		}
	})
	line, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(line)
}

// writeSite runs the manual's command, and returns its folder.
func writeSite(t testing.TB) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "site")
	command := exec.Command(testenv.Tool(t, "go"), "run", "./internal/view/playground/site", folder)
	command.Dir = "../../.."
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return folder
}

// host serves files below some path, as a static host may, and returns their address.
func host(t testing.TB, files http.Handler) string {
	server := httptest.NewServer(http.StripPrefix("/course/2", files))
	t.Cleanup(server.Close)
	return server.URL + "/course/2/"
}

// form is one way to run the page.
type form struct {
	browser.Browser
	address string
}

// open returns once the page has its program.
func (f form) open(t testing.TB, fragment string) *browser.Tab {
	t.Helper()
	tab := f.Open(t, f.address+fragment)
	awaitStart(tab)
	return tab
}

func awaitStart(tab *browser.Tab) {
	tab.Await(`document.querySelector("[aria-selected=true]") !== null`, "true")
}

func reload(tab *browser.Tab) {
	tab.Reload()
	awaitStart(tab)
}

func pick(tab *browser.Tab, lesson string) {
	tab.Eval(`[...programs.options].find(option => option.value.endsWith("/` + lesson + `") || option.value === "lesson:` + lesson + `").selected = true`)
	tab.Eval(`programs.dispatchEvent(new Event("change"))`)
	tab.Await("document.title", path.Base(lesson))
}

const textHeights = `(() => {
	source.style.height = 0;
	const box = source.scrollHeight, last = lines.lastChild;
	source.style.height = "";
	return box + " " + (last.offsetTop + last.offsetHeight);
})()`

// look checks that nothing sticks out of a desk's screen or a phone's, and keeps a picture of each if that is asked for.
func look(t *testing.T, tab *browser.Tab, name string) {
	t.Helper()
	for _, size := range []struct {
		name          string
		width, height int64
	}{{"400", 400, 800}, {"1280", 1280, 720}} {
		tab.Resize(size.width, size.height)
		if tab.Eval("document.documentElement.scrollWidth > innerWidth") != "false" {
			t.Errorf("%s is wider than %s pixels", name, size.name)
		}
		if rows := strings.Fields(tab.Eval(textHeights)); rows[0] != rows[1] {
			t.Errorf("in %s at %s pixels, the text box and its coloured copy wrap differently: %v", name, size.name, rows)
		}
		if *screenshots != "" {
			tab.Eval("new Promise(done => setTimeout(done, 500))") // a frame lays itself out in its own time
			tab.Screenshot(filepath.Join(*screenshots, name+"-"+size.name+".png"))
		}
	}
}

func TestThePage(t *testing.T) {
	chromium, bboom, site := browser.Start(t), testenv.Bboom(t), writeSite(t)
	static := form{chromium, host(t, http.FileServer(http.Dir(site)))}
	for name, f := range map[string]form{"served": {chromium, play(t, bboom)}, "static": static} {
		for what, test := range map[string]func(*testing.T){
			"writing": f.writing, "traces": f.traces, "scheduling": f.scheduling, "choices": f.choices, "stopping": f.stopping,
			"keyboard": f.keyboard, "sharing": f.sharing, "bad links": f.badLinks, "hostile text": f.hostileText, "drafts": f.drafts,
		} {
			t.Run(name+"/"+what, test)
		}
	}
	t.Run("served/file", func(t *testing.T) { savingAFile(t, chromium, bboom) })
	t.Run("static/course", func(t *testing.T) { static.course(t, bboom) })
	t.Run("static/size", func(t *testing.T) { sizeOfTheSite(t, site) })
	t.Run("static/unpacking host", func(t *testing.T) { unpackingHost(t, chromium, site) })
	t.Run("static/hard limit", static.hardLimit)
	t.Run("limits", func(t *testing.T) { limits(t, chromium, bboom, site) })
}
