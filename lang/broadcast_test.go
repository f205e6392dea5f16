package lang_test

import (
	"testing"

	"bboom/explicit"
	"bboom/lang"
)

// The type of [x] is known only once a receiving process is.
func TestBroadcastToProcessChoosesInBranch(t *testing.T) {
	program, err := lang.Parse("test.bp", []byte(`
		process p { [x] = true ? * : 1; }
		process q { local int(0..2) x = 0; assert x < 2; }`))
	if err != nil {
		t.Fatal(err)
	}
	result, err := explicit.Check(t.Context(), program, explicit.Options{Threads: 2})
	if err != nil || result.Verdict != lang.Unsafe {
		t.Errorf("got %s (%v), want unsafe", result.Verdict, err)
	}
}
