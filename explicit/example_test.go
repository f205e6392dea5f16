package explicit_test

import (
	"context"
	"fmt"
	"log"

	"bboom/explicit"
	"bboom/lang"
)

// A failure that was found once can be tried on a later version of the program.
func ExampleReplay() {
	parse := func(source string) *lang.Program {
		program, err := lang.Parse("once.bp", []byte(source))
		if err != nil {
			log.Fatal(err)
		}
		return program
	}
	broken := parse("shared done = 0;\nassert !done;\ndone = 1;")
	result, err := explicit.Check(context.Background(), broken, explicit.Options{Threads: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, explicit.Replay(broken, result))
	fmt.Println(explicit.Replay(parse("shared done = 0;\nassert !done;\ndone = 0;"), result))
	// Output:
	// unsafe <nil>
	// step 2 (thread 0, line 3) does not fit: the statement cannot change done to true
}
