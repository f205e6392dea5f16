// Package agreement has only tests. They check that the whole verifier, with a bboom built for them, never
// contradicts an execution of generated programs: by its own interpreter, which shares the front end; by package
// interleave, which shares nothing; and under ThreadSanitizer.
package agreement
