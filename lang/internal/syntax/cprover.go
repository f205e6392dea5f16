package syntax

import (
	"strconv"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// The grammar of the CPROVER dialect's top level.

// cproverFileParser returns the parser of a whole file.
func cproverFileParser(reading Reading) parser[*File] {
	parse := rule(cproverGrammar(reading), func(f *cproverFile) *cproverFile { return f })
	return func(tokens *lexer.PeekingLexer) (*File, error) {
		parsed, err := parse(tokens)
		switch {
		case err != nil:
			return nil, err
		case !tokens.Peek().EOF():
			return nil, &mismatch{found: *tokens.Peek(), wanted: anItem}
		}
		return parsed.tree()
	}
}

type cproverFile struct {
	Items []cproverItem `parser:"@@*"`
}

type cproverItem struct {
	Declaration *declaration `parser:"  @@"`
	Procedure   *procedure   `parser:"| @@"`
}

type declaration struct {
	ThreadLocal bool       `parser:"'decl':Keyword @'thread_local'?"`
	Names       []declared `parser:"@@ (',' @@)* ';'"`
}

// k values belong to the last k names, which covers "a := 0, b := 1" and "a, b := 0, 1".
type declared struct {
	Name   lexer.Token `parser:"@Ident"`
	Values []literal   `parser:"( ':=' @@ ( (?= ',' (?! Ident)) ',' @@ )* )?"`
}

type literal struct {
	Spelling string `parser:"@('0' | '1' | '*' | 'T':Keyword | 'F':Keyword)"`
}

type procedure struct {
	Type    string        `parser:"(?= 'dfs':Keyword | 'void' | 'bool' | Ident '(') 'dfs':Keyword? @('void' | 'bool')?"`
	Width   lexer.Token   `parser:"('<' @Number '>')?"`
	Name    lexer.Token   `parser:"@Ident"`
	Params  []variable    `parser:"'(' (@@ (',' @@)*)? ')'"`
	Opening lexer.Token   `parser:"@'begin'"`
	Locals  []declaration `parser:"@@*"`
	Body    statements    `parser:"@@"`
	Closing lexer.Token   `parser:"@'end' ';'?"`
}

// maxResults keeps "bool<k>" from asking for more memory than the file is worth.
const maxResults = 1_000

func (f *cproverFile) tree() (*File, error) {
	file := &File{Dialect: CProver}
	for _, item := range f.Items {
		if d := item.Declaration; d != nil {
			decls, err := d.decls(!d.ThreadLocal)
			if err != nil {
				return nil, err
			}
			file.Globals = append(file.Globals, decls...)
			continue
		}
		p, err := item.Procedure.tree()
		if err != nil {
			return nil, err
		}
		file.Procedures = append(file.Procedures, p)
	}
	resolveBorrowed(file.Procedures)
	return file, nil
}

func (d declaration) decls(shared bool) ([]Decl, error) {
	var decls []Decl
	waiting := 0 // names since the last value
	for _, v := range d.Names {
		decls = append(decls, Decl{Name: nameOf(v.Name), Shared: shared, Init: literals["*"]})
		waiting++
		if len(v.Values) > waiting {
			return nil, errorAt(placeOf(v.Name.Pos), "%s but %s", text.Count(waiting, "name"), text.Count(len(v.Values), "initial value"))
		}
		for i, value := range v.Values {
			decls[len(decls)-len(v.Values)+i].Init, waiting = literals[value.Spelling], 0
		}
	}
	return decls, nil
}

func (p *procedure) tree() (*Procedure, error) {
	tree := &Procedure{Name: nameOf(p.Name), Body: p.Body.trees(), Begin: placeOf(p.Opening.Pos), End: placeOf(p.Closing.Pos)}
	if p.Width.Value != "" {
		width, err := strconv.Atoi(p.Width.Value)
		if err != nil || width > maxResults || p.Type != "bool" {
			return nil, errorAt(placeOf(p.Width.Pos), "a result type is void, bool, or bool<k> with k up to the limit of %d", maxResults)
		}
		tree.Results = width
	} else if p.Type == "bool" {
		tree.Results = 1
	}
	for _, param := range p.Params {
		tree.Params = append(tree.Params, Decl{Name: Name(param), Init: literals["*"]})
	}
	for _, d := range p.Locals {
		decls, err := d.decls(false)
		if err != nil {
			return nil, err
		}
		tree.Locals = append(tree.Locals, decls...)
	}
	return tree, nil
}
