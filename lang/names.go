package lang

import (
	"bboom/internal/core/names"
	"bboom/lang/internal/index"
)

func init() { names.Lang = nameReader{} }

type nameReader struct{}

func (nameReader) Index(file, source string) *names.Index {
	if (input{file, source}).kind() != booleanProgram {
		return &names.Index{}
	}
	return index.Of(source)
}

func (nameReader) Complete(file, source string, offset int) names.Completion {
	if (input{file, source}).kind() != booleanProgram {
		return names.Completion{}
	}
	return index.Complete(source, offset)
}

func (nameReader) Keywords(dialect names.Dialect) []string { return index.Keywords(dialect) }
