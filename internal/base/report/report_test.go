package report

import (
	"encoding/json"
	"reflect"
	"testing"
)

func TestStoredForm(t *testing.T) {
	unsafe := New(Unsafe, 2)
	unsafe.Initial = &State{Shared: map[string]bool{"s": true}, Threads: []map[string]bool{{"a": false}}}
	unsafe.Trace = []Step{{Line: 4, Column: 1, Statement: "x", Taken: new(false), Changes: []Change{{Name: "a", Thread: new(0)}}}}
	for stored, result := range map[string]Result{
		`{"format":1,"verdict":"safe","threads":"any","reason":"","warnings":[],"trace":[]}`: New(Safe, Any),
		`{"format":1,"verdict":"unsafe","threads":2,"reason":"","warnings":[],"initial":{"shared":{"s":true},"threads":[{"a":false}]},` +
			`"trace":[{"thread":0,"line":4,"column":1,"statement":"x","taken":false,"changes":[{"name":"a","thread":0,"value":false}]}]}`: unsafe,
	} {
		if got, err := json.Marshal(result); err != nil || string(got) != stored {
			t.Errorf("wrote %s, %v\n want %s", got, err, stored)
		}
		var read Result
		if err := json.Unmarshal([]byte(stored), &read); err != nil || !reflect.DeepEqual(read, result) {
			t.Errorf("read %+v, %v\nwant %+v", read, err, result)
		}
	}
}

func TestThreadsIsACountOrAny(t *testing.T) {
	for _, bad := range []string{`-1`, `1.5`, `"2"`, `"all"`, `[]`, `99999999999999999999`} {
		if err := json.Unmarshal([]byte(bad), new(Threads)); err == nil {
			t.Errorf("%s was accepted", bad)
		}
	}
}
