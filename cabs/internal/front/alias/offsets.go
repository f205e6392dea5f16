package alias

// offsets are low, low+stride, ... up to high; if unbounded, without end both ways.
type offsets struct {
	low, high, stride int64
	unbounded         bool
}

func (o offsets) normal() offsets {
	switch {
	case o.stride == 0:
		o.unbounded = false
	case o.unbounded:
		o.low = (o.low%o.stride + o.stride) % o.stride
		o.high = o.low
	}
	return o
}

func (o offsets) moved(bytes int64) offsets {
	o.low, o.high = o.low+bytes, o.high+bytes
	return o.normal()
}

func (o offsets) join(p offsets) offsets {
	return offsets{
		low: min(o.low, p.low), high: max(o.high, p.high),
		stride:    gcd(gcd(o.stride, p.stride), o.low-p.low),
		unbounded: o.unbounded || p.unbounded,
	}.normal()
}

// within returns the offsets of an unbounded o that lie between the ends of p. It keeps o's stride if that is the coarser.
func (o offsets) within(p offsets) offsets {
	if p.unbounded {
		return o
	}
	low := p.low + ((o.low-p.low)%o.stride+o.stride)%o.stride
	if p.stride == 0 || o.stride%p.stride != 0 || (low-p.low)%p.stride != 0 || low > p.high {
		return p
	}
	return offsets{low: low, high: low + (p.high-low)/o.stride*o.stride, stride: o.stride}
}

// meets reports whether o and p may share an offset. It is exact if p is just one.
func (o offsets) meets(p offsets) bool {
	if !o.unbounded && (o.high < p.low || p.high < o.low) {
		return false
	}
	if stride := gcd(o.stride, p.stride); stride != 0 {
		return (o.low-p.low)%stride == 0
	}
	return o.low == p.low
}

// touches reports whether size bytes at o may share one with the cell, as far as both tests below can tell.
func (o offsets) touches(size int64, c *Cell) bool { return !o.misses(size, c) && o.overlaps(size, c) }

// overlaps reports whether size bytes at o may share one with the cell.
func (o offsets) overlaps(size int64, c *Cell) bool {
	starts := c.starts()
	if !o.unbounded && (o.high+size <= starts.low || starts.high+c.Size <= o.low) {
		return false
	}
	stride := gcd(o.stride, starts.stride)
	if stride == 0 {
		return true
	}
	into := ((o.low-starts.low)%stride + stride) % stride
	return into < c.Size || into+size > stride
}

// misses reports whether size bytes at o fall between the cell's scalars in every
// element of the arrays around it, as another member of a struct does.
func (o offsets) misses(size int64, c *Cell) bool {
	into := o.low - c.Offset
	for i, d := range c.Dimensions {
		if o.stride%d.Stride != 0 {
			break
		}
		inner := Cell{Dimensions: c.Dimensions[i+1:]}
		into = (into%d.Stride + d.Stride) % d.Stride
		if into >= inner.starts().high+c.Size && into+size <= d.Stride {
			return true
		}
	}
	return false
}

func (c *Cell) starts() offsets {
	o := offsets{low: c.Offset, high: c.Offset}
	for _, d := range c.Dimensions {
		o.high, o.stride = o.high+d.Stride*(d.Count-1), gcd(o.stride, d.Stride)
	}
	return o
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
