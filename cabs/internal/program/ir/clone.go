package ir

// Clone returns a copy whose nodes and variables may be changed. It and its nodes name their originals as Source.
func (p *Program) Clone() *Program {
	q := *p
	q.Source = p
	nodes := make([]Node, len(p.Nodes))
	for i, n := range p.Nodes {
		c := &nodes[i]
		*c = *n
		c.Source, c.Next = n, nil
		for _, next := range n.Next {
			c.Next = append(c.Next, &nodes[next.ID])
		}
		if n.Child != nil {
			c.Child = &nodes[n.Child.ID]
		}
	}
	q.Entry = &nodes[p.Entry.ID]
	vars := make([]*Var, len(p.Vars))
	for i, v := range p.Vars {
		vars[i] = new(*v)
	}
	q.Index(vars)
	return &q
}

// Written returns the program that all others were made from.
func (p *Program) Written() *Program {
	for p.Source != nil {
		p = p.Source
	}
	return p
}
