package term

// Compute applies t's operator, which has one or two scalar operands, to their values.
func (t *Term) Compute(a, b uint64) uint64 {
	return compute(t.op, t.args[0].sort.Width, a, b) & Mask(max(1, t.sort.Width))
}
