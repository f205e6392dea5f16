package alias

import (
	"math/rand/v2"
	"testing"
)

func TestWithinKeepsEachCommonOffset(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		own := offsets{low: r.Int64N(40) - 20, stride: 1 + r.Int64N(12), unbounded: true}.normal()
		low, stride := r.Int64N(20), r.Int64N(5)
		array := offsets{low: low, high: low + stride*r.Int64N(12), stride: stride}
		both := own.within(array)
		for at := int64(-30); at < 90; at++ {
			one := offsets{low: at, high: at}
			if in := both.meets(one); in && !array.meets(one) || !in && own.meets(one) && array.meets(one) {
				t.Fatalf("%v within %v is %v, which is wrong at %d", own, array, both, at)
			}
		}
	}
	member := offsets{low: 12, high: 12, stride: 48, unbounded: true}
	if got := member.within(offsets{low: 12, high: 139, stride: 1}); got != (offsets{low: 12, high: 108, stride: 48}) {
		t.Errorf("the member of three structs is at %v", got)
	}
}
