package names

// Reader takes any decoded text, however faulty.
type Reader interface {
	// IsNet reports whether a text, by its file's name or its start, is no .bp program but a .tts or .spec system.
	IsNet(file, source string) bool
	Index(source string) *Index
	Complete(source string, offset int) Completion
	// Keywords returns the lexer's, sorted.
	Keywords(Dialect) []string
}

// Lang is set by package lang as it is imported. So our own tools reach its lexer, which it need not export.
var Lang Reader
