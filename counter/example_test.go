package counter_test

import (
	"context"
	"fmt"
	"log"

	"bboom/counter"
	"bboom/lang"
)

func ExampleCheck() {
	program, err := lang.Parse("lock.bp", []byte(`
		shared held = 0, inside = 0;
		acquire: atomic { assume !held; held = 1; }
		assert !inside;
		inside = 1;
		inside, held = 0, 0;
		goto acquire;`))
	if err != nil {
		log.Fatal(err)
	}
	result, err := counter.Check(context.Background(), program, counter.Options{Threads: lang.AnyThreads})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Threads)
	// Output: safe any
}

func ExampleCheck_trace() {
	program, err := lang.Parse("notify.bp", []byte("local b = 1;\nassert b;\n[b] = 0;"))
	if err != nil {
		log.Fatal(err)
	}
	result, err := counter.Check(context.Background(), program, counter.Options{Threads: lang.AnyThreads})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, "with", result.Threads, "threads")
	for _, step := range result.Trace {
		fmt.Printf("thread %d, line %d: %s\n", step.Thread, step.Line, step.Statement)
		for _, change := range step.Changes {
			fmt.Printf("  thread %d's %s becomes %t\n", *change.Thread, change.Name, change.Value)
		}
	}
	// Output:
	// unsafe with 2 threads
	// thread 0, line 2: assert b
	// thread 0, line 3: [b] = 0
	//   thread 1's b becomes false
	// thread 1, line 2: assert b
}
