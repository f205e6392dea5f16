package ir

// Origin is the piece of Program.Source that a simplified node stands for: one
// node, a sequence, or a choice of which at least one side can run. Nil is the
// empty sequence. An Assert's Origin is run only when it fails.
type Origin struct {
	Node          *Node
	First, Second *Origin // if Node is nil
	Choice        bool    // First or Second, rather than First and then Second
}

// Then returns the sequence of o and next.
func (o *Origin) Then(next *Origin) *Origin {
	switch {
	case o == nil:
		return next
	case next == nil:
		return o
	}
	return &Origin{First: o, Second: next}
}

// Or returns the choice between o and other.
func (o *Origin) Or(other *Origin) *Origin { return &Origin{First: o, Second: other, Choice: true} }
