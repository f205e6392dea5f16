package lang

import (
	"bboom/internal/core/names"
	"bboom/lang/internal/index"
)

func init() { names.Lang = nameReader{} }

type nameReader struct{}

func (nameReader) IsNet(file, source string) bool {
	return input{file, source}.kind() != booleanProgram
}

func (nameReader) Index(source string) *names.Index { return index.Of(source) }

func (nameReader) Complete(source string, offset int) names.Completion {
	return index.Complete(source, offset)
}

func (nameReader) Keywords(dialect names.Dialect) []string { return index.Keywords(dialect) }
