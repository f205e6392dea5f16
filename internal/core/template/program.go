package template

// Program is the public handle of a template. It has no exported field or method, so the template can change.
type Program struct{ template *Template }

// Wrap returns the handle of a template.
func Wrap(t *Template) *Program { return &Program{t} }

// Of returns the template behind a handle.
func Of(p *Program) *Template { return p.template }
