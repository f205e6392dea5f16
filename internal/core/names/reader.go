package names

// Reader takes any decoded text, however faulty. It finds nothing in one that, by its file's name or its start, is a net.
type Reader interface {
	Index(file, source string) *Index
	Complete(file, source string, offset int) Completion
	// Keywords returns the lexer's, sorted.
	Keywords(Dialect) []string
}

// Lang is set by package lang as it is imported. So our own tools reach its lexer, which it need not export.
var Lang Reader
