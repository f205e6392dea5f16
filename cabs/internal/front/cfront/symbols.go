package cfront

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// symbols maps C's names to objects, which are made on first use.
type symbols struct {
	functions map[string]*cc.FunctionDefinition
	globals   map[string]*definition         // by name
	statics   map[*cc.Declarator]*definition // those within functions
	automatic map[slot]*variable
	unnamed   map[string]*alias.Object // functions, strings and the thread library's state
	callees   map[*alias.Object]*cc.Declarator
	frames    map[slot]*frame
	starts    map[slot]*alias.Thread
	variables []*variable // that have a name in the source, oldest first
	externals []*variable // declared, but defined elsewhere
	taken     map[string]int
}

// variable is an object with its C type.
type variable struct {
	object *alias.Object
	typ    cc.Type
	name   string
	frame  *frame // nil at file scope
}

func (v *variable) lvalue() lvalue { return lvalue{typ: v.typ, ref: alias.Ref{Object: v.object}} }

// definition is a variable with static or thread storage.
type definition struct {
	declarator  *cc.Declarator
	initializer *cc.Initializer
	variable    *variable
	refusal     *refusal // of its initialiser
}

// frame is one inlined copy of a function.
type frame struct {
	caller   *frame
	function *cc.FunctionDefinition
}

// slot is a piece of syntax within one inlined copy.
type slot struct {
	frame  *frame
	node   cc.Node
	callee *cc.FunctionDefinition
}

func (l *lowerer) collectSymbols() {
	l.symbols = symbols{
		functions: map[string]*cc.FunctionDefinition{}, globals: map[string]*definition{},
		statics: map[*cc.Declarator]*definition{}, automatic: map[slot]*variable{},
		unnamed: map[string]*alias.Object{}, callees: map[*alias.Object]*cc.Declarator{},
		frames: map[slot]*frame{}, starts: map[slot]*alias.Thread{}, taken: map[string]int{},
	}
	for list := l.unit.TranslationUnit; list != nil; list = list.TranslationUnit {
		switch e := list.ExternalDeclaration; {
		case e.FunctionDefinition != nil:
			l.collectFunction(e.FunctionDefinition)
		case e.Declaration != nil:
			for _, d := range declared(e.Declaration) {
				l.collectGlobal(d)
			}
		case e.AsmStatement != nil:
			l.refuseAt(e, "assembly is not supported")
		}
	}
}

func (l *lowerer) collectFunction(f *cc.FunctionDefinition) {
	name := f.Declarator.Name()
	if earlier := l.functions[name]; earlier != nil && !earlier.Declarator.IsExtern() {
		l.refuseAt(f.Declarator, "%s is defined twice", name)
	}
	l.refuseAttributes(f.Declarator, "constructor", "destructor")
	l.functions[name] = f
}

// refuseAttributes refuses attributes that make code run where no call is written.
func (l *lowerer) refuseAttributes(d *cc.Declarator, names ...string) {
	attributes := d.Type().Attributes()
	for _, name := range names {
		if attributes != nil && (attributes.IsAttrSet(name) || attributes.IsAttrSet("__"+name+"__")) {
			l.refuseAt(d, "the attribute %s is not supported", name)
		}
	}
}

func (l *lowerer) collectGlobal(d *definition) {
	if d.declarator.Type().Kind() == cc.Function {
		l.refuseAttributes(d.declarator, "constructor", "destructor")
		return
	}
	name := d.declarator.Name()
	switch earlier := l.globals[name]; {
	case earlier == nil, d.initializer != nil && earlier.initializer == nil:
		l.globals[name] = d
	case d.initializer != nil:
		l.refuseAt(d.declarator, "%s is defined twice", name)
	case earlier.initializer == nil && !d.declarator.IsExtern() &&
		(earlier.declarator.IsExtern() || !d.declarator.Type().IsIncomplete()):
		l.globals[name] = d
	}
}

// declared lists what a declaration declares, apart from types.
func declared(d *cc.Declaration) []*definition {
	if d.Case == cc.DeclarationAuto {
		return []*definition{{declarator: d.Declarator, initializer: d.Initializer}}
	}
	var all []*definition
	for list := d.InitDeclaratorList; list != nil; list = list.InitDeclaratorList {
		if i := list.InitDeclarator; !i.Declarator.IsTypename() {
			all = append(all, &definition{declarator: i.Declarator, initializer: i.Initializer})
		}
	}
	return all
}

// lookUp returns the variable that a declarator stands for in the current frame.
func (l *lowerer) lookUp(d *cc.Declarator) *variable {
	if l.call != nil {
		if v := l.automatic[slot{frame: l.call.frame, node: d}]; v != nil {
			return v
		}
	}
	if def := l.statics[d]; def != nil {
		return l.define(def)
	}
	if !d.IsExtern() && (d.IsParam() || d.LexicalScope().Parent != nil) {
		l.refuse("%s cannot be used here", d.Name())
	}
	if l.globals[d.Name()] == nil {
		l.globals[d.Name()] = &definition{declarator: d}
	}
	return l.define(l.globals[d.Name()])
}

func (l *lowerer) define(def *definition) *variable {
	if def.refusal != nil {
		panic(*def.refusal)
	}
	if def.variable != nil {
		return def.variable
	}
	d, storage := def.declarator, alias.Static
	l.refuseAttributes(d, "alias")
	if d.IsThreadLocal() {
		storage = alias.ThreadLocal
	}
	var owner *frame
	if l.statics[d] != nil {
		owner = l.call.frame
	}
	def.variable = l.newVariable(d.Name(), d.Type(), storage, owner, l.unit.IsAtomic(d))
	switch {
	case def.initializer != nil:
		l.initialiseStatic(def)
	case d.IsExtern():
		l.externals, l.stale = append(l.externals, def.variable), true
	}
	return def.variable
}

// local returns the current frame's variable for a declarator or a compound literal.
func (l *lowerer) local(n cc.Node, name string, t cc.Type) *variable {
	key := slot{frame: l.call.frame, node: n}
	if l.automatic[key] == nil {
		d, _ := n.(*cc.Declarator)
		l.automatic[key] = l.newVariable(name, t, alias.Automatic, l.call.frame, l.unit.IsAtomic(d))
	}
	return l.automatic[key]
}

func (l *lowerer) newVariable(name string, t cc.Type, storage alias.Storage, owner *frame, atomic bool) *variable {
	o := &alias.Object{Name: l.uniqueName(name, owner), Size: t.Size(), Storage: storage, Owner: l.thread}
	if a, ok := t.(*cc.ArrayType); ok {
		o.Size = l.lengthOf(a) * l.sizeOf(a.Elem())
	}
	l.layOut(o, t, nil, alias.Cell{Atomic: atomic}, "")
	for _, c := range o.Cells {
		c.Var.Label = name + c.Var.Label
		if strings.HasPrefix(name, "$") {
			c.Var.Label = ""
		}
	}
	// A temporary of this pass may have the same name.
	l.stale = l.stale || strings.Contains(name, "$")
	l.memory.Add(o)
	v := &variable{object: o, typ: t, name: name, frame: owner}
	l.variables = append(l.variables, v)
	return v
}

// uniqueName returns the shortest free name of x, f::x, f::x#2 and so on.
func (l *lowerer) uniqueName(name string, owner *frame) string {
	if owner != nil && (l.taken[name] > 0 || l.globals[name] != nil) {
		name = owner.function.Declarator.Name() + "::" + name
	}
	l.taken[name]++
	if l.taken[name] > 1 {
		return name + "#" + strconv.Itoa(l.taken[name])
	}
	return name
}

// layOut adds a cell for each scalar member of a type. at has what the levels around it decide.
func (l *lowerer) layOut(o *alias.Object, t cc.Type, field *cc.Field, at alias.Cell, path string) {
	switch t := t.(type) {
	case *cc.ArrayType:
		if field != nil && t.Len() <= 0 {
			return
		}
		count := l.lengthOf(t)
		if count > maxElements/at.Elements() {
			l.refuse("%s has more than %d elements", o.Name, maxElements)
		}
		at.Dimensions = append(slices.Clip(at.Dimensions), alias.Dimension{Stride: l.sizeOf(t.Elem()), Count: count})
		l.layOut(o, t.Elem(), nil, at, path+"[]")
	case *cc.StructType:
		for i, f := range fields(t) {
			member, name := at, f.Name()
			member.Offset += f.Offset()
			member.Atomic = at.Atomic || l.unit.IsAtomic(f.Declarator())
			if name == "" {
				name = fmt.Sprint("$", i)
			}
			l.layOut(o, f.Type(), f, member, path+"."+name)
		}
	default:
		if len(o.Cells) >= maxCopied {
			l.refuse("%s has more than %d members", o.Name, maxCopied)
		}
		at.Shape = shapeOf(t, field)
		sort := term.Sort{Width: at.Width, Array: len(at.Dimensions) > 0}
		name := o.Name + strings.ReplaceAll(path, "[]", "")
		at.Var = &ir.Var{Term: term.Var(name, sort, isSigned(t)), Init: zeroOf(sort), Label: path}
		for _, d := range at.Dimensions {
			at.Var.Extents = append(at.Var.Extents, uint64(d.Count))
		}
		o.Cells = append(o.Cells, &at)
	}
}

// hidden returns a one-cell object that the source does not name.
func (l *lowerer) hidden(name string, storage alias.Storage, sort term.Sort) *alias.Cell {
	if l.unnamed[name] == nil {
		c := &alias.Cell{Var: &ir.Var{Term: term.Var(name, sort, false), Init: zeroOf(sort)}}
		l.unnamed[name] = &alias.Object{Name: name, Storage: storage, Cells: []*alias.Cell{c}}
		l.memory.Add(l.unnamed[name])
	}
	return l.unnamed[name].Cells[0]
}

func (l *lowerer) functionObject(d *cc.Declarator) *alias.Object {
	if l.unnamed[d.Name()] == nil {
		o := &alias.Object{Name: d.Name(), Storage: alias.Code}
		l.unnamed[o.Name], l.callees[o] = o, d
		l.memory.Add(o)
	}
	return l.unnamed[d.Name()]
}

func (l *lowerer) stringObject(s string) *alias.Object {
	key := strconv.Quote(s)
	if l.unnamed[key] == nil {
		o := &alias.Object{Name: l.uniqueName("$string", nil), Size: int64(len(s)), Storage: alias.Literal}
		c := &alias.Cell{Shape: shapeOf(l.unit.Char, nil), Dimensions: []alias.Dimension{{Stride: 1, Count: o.Size}}}
		c.Var = &ir.Var{Term: term.Var(o.Name, term.ArrayOf(8), true), Init: zeroOf(term.ArrayOf(8))}
		for i := range len(s) {
			c.Var.Init = term.Store(c.Var.Init, term.Const(term.IndexWidth, uint64(i)), term.Const(8, uint64(s[i])))
		}
		o.Cells, l.unnamed[key] = []*alias.Cell{c}, o
		l.memory.Add(o)
	}
	return l.unnamed[key]
}
