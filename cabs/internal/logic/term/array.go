package term

// ConstArray returns the array with one element at every index.
func ConstArray(element *Term) *Term { return Filled(ArrayOf(element.Width()), element) }

// Filled returns the term that has the shape of a sort, and one element throughout: that itself, unless the sort is an array's.
func Filled(shape Sort, element *Term) *Term {
	if !shape.Array {
		return element
	}
	return node(OpConstArray, shape.Holding(element.Width()), element)
}

// Zero returns the bit-vector 0 of a sort, or its array of zeros.
func Zero(sort Sort) *Term { return Filled(sort, Const(sort.Width, 0)) }

// IndexInto returns a number as an index of an array.
func IndexInto(array *Term, i uint64) *Term { return Const(array.sort.IndexWidth(), i) }

func (s Sort) takes(index *Term) bool { return s.Array && index.sort == Bits(s.IndexWidth()) }

// Store returns an array with one element replaced.
func Store(array, index, element *Term) *Term {
	if !array.sort.takes(index) || element.sort != Bits(array.Width()) {
		panic("term: ill-sorted store to " + array.String())
	}
	if array.op == OpStore && array.args[1] == index {
		array = array.args[0]
	}
	if array.op == OpConstArray && array.args[0] == element ||
		element.op == OpSelect && element.args[0] == array && element.args[1] == index {
		return array
	}
	return node(OpStore, array.sort, array, index, element)
}

// Select returns array[index]. It reads through stores by Morris's axiom, so a
// term that is not itself an array holds arrays only as variables under OpSelect.
func Select(array, index *Term) *Term {
	if !array.sort.takes(index) {
		panic("term: ill-sorted select from " + array.String())
	}
	return selection{index: index, done: map[*Term]*Term{}}.from(array)
}

type selection struct {
	index *Term
	done  map[*Term]*Term
}

func (s selection) from(array *Term) *Term {
	switch array.op {
	case OpConstArray:
		return array.args[0]
	case OpStore:
		same := Eq(s.index, array.args[1])
		if same == True {
			return array.args[2]
		}
		return Ite(same, array.args[2], s.from(array.args[0]))
	case OpIte:
		if s.done[array] == nil {
			s.done[array] = Ite(array.args[0], s.from(array.args[1]), s.from(array.args[2]))
		}
		return s.done[array]
	}
	return node(OpSelect, Bits(array.Width()), array, s.index)
}
