package bdd_test

import (
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"bboom/bdd"
)

const (
	varCount = 8
	rows     = 1 << varCount
)

// table is a truth table. Bit v of a row's number is variable v.
type table [rows]bool

func tabulate(value func(row int) bool) (t table) {
	for row := range t {
		t[row] = value(row)
	}
	return t
}

func tableOf(m *bdd.Manager, f bdd.Func) table {
	return tabulate(func(row int) bool {
		at := f
		for above := bdd.Var(-1); at > bdd.True; {
			top, low, high := m.Branch(at)
			if top <= above {
				panic("the diagram is out of order")
			}
			above, at = top, low
			if row>>top&1 == 1 {
				at = high
			}
		}
		return at == bdd.True
	})
}

func (t table) exists(vars []bdd.Var) table {
	for _, v := range vars {
		t = tabulate(func(row int) bool { return t[row] || t[row^1<<v] })
	}
	return t
}

type known struct {
	f     bdd.Func
	table table
}

func someVars(random *rand.Rand, count int) (vars []bdd.Var) {
	for _, v := range random.Perm(varCount)[:count] {
		vars = append(vars, bdd.Var(v))
	}
	return vars
}

func randomOperation(m *bdd.Manager, random *rand.Rand, a, b, c known) known {
	vars := someVars(random, random.IntN(3))
	and := tabulate(func(r int) bool { return a.table[r] && b.table[r] })
	switch random.IntN(11) {
	case 0:
		return known{m.Not(a.f), tabulate(func(r int) bool { return !a.table[r] })}
	case 1:
		return known{m.And(a.f, b.f), and}
	case 2:
		return known{m.Or(a.f, b.f), tabulate(func(r int) bool { return a.table[r] || b.table[r] })}
	case 3:
		return known{m.Diff(a.f, b.f), tabulate(func(r int) bool { return a.table[r] && !b.table[r] })}
	case 4:
		return known{m.Ite(a.f, b.f, c.f), tabulate(func(r int) bool { return and[r] || !a.table[r] && c.table[r] })}
	case 5:
		return known{m.Exists(a.f, m.NewSet(vars)), a.table.exists(vars)}
	case 6:
		return known{m.AndExists(a.f, b.f, m.NewSet(vars)), and.exists(vars)}
	case 7:
		return renamed(m, random, a)
	case 8:
		cube := m.Cube(vars, func(v bdd.Var) bool { return v%2 == 0 })
		return known{cube, tabulate(func(r int) bool {
			return !slices.ContainsFunc(vars, func(v bdd.Var) bool { return r>>v&1 == int(v)%2 })
		})}
	}
	return known{m.Xor(a.f, b.f), tabulate(func(r int) bool { return a.table[r] != b.table[r] })}
}

func renamed(m *bdd.Manager, random *rand.Rand, a known) known {
	from := someVars(random, random.IntN(varCount+1))
	to := slices.Clone(from)
	random.Shuffle(len(to), func(i, j int) { to[i], to[j] = to[j], to[i] })
	return known{m.Rename(a.f, m.NewRenaming(from, to)), tabulate(func(row int) bool {
		old := row
		for i, v := range from {
			old = old&^(1<<v) | row>>to[i]&1<<v
		}
		return a.table[old]
	})}
}

// exercise makes many times more nodes than a new manager has room for, so rudd collects and grows within operations.
func exercise(t *testing.T, seed uint64, steps int) {
	m, random := bdd.New(varCount, nil), rand.New(rand.NewPCG(seed, 0))
	var pool []known
	for v := range bdd.Var(varCount) {
		pool = append(pool, known{m.Literal(v, true), tabulate(func(r int) bool { return r>>v&1 == 1 })})
	}
	byTable := map[table]bdd.Func{}
	for step := range steps {
		pick := func() known { return pool[random.IntN(len(pool))] }
		a, b := pick(), pick()
		made := randomOperation(m, random, a, b, pick())
		if earlier, seen := byTable[made.table]; tableOf(m, made.f) != made.table || seen && earlier != made.f {
			t.Errorf("seed %d, step %d: a wrong function, or a second form of one", seed, step)
			return
		} else if !seen {
			byTable[made.table], pool = made.f, append(pool, made)
		}
		if m.Implies(a.f, made.f) != (tabulate(func(r int) bool { return a.table[r] && !made.table[r] }) == table{}) {
			t.Errorf("seed %d, step %d: Implies is wrong", seed, step)
		}
		if step%500 == 0 {
			runtime.GC() // would run rudd's finalizers
		}
	}
	fresh := bdd.New(varCount, nil)
	for _, k := range pool {
		if tableOf(fresh, fresh.Import(m, k.f)) != k.table {
			t.Errorf("seed %d: a function changed, or was imported wrongly", seed)
			return
		}
	}
	if m.Size() < 4*steps {
		t.Errorf("seed %d: only %d nodes", seed, m.Size())
	}
}

// With -race this also shows that managers, and their renamings, share nothing.
func TestRandomOperationsAgreeWithTruthTables(t *testing.T) {
	var group sync.WaitGroup
	for seed := range uint64(8) {
		group.Go(func() { exercise(t, seed, 3_000) })
	}
	group.Wait()
}

func parity(m *bdd.Manager, count bdd.Var) (f bdd.Func) {
	for v := range count {
		f = m.Xor(f, m.Literal(v, true))
	}
	return f
}

// rudd's count of handles sticks at 1,023, but its finalizers still count down from there.
func TestANodeOutlivesThousandsOfHandles(t *testing.T) {
	m := bdd.New(varCount, nil)
	kept := parity(m, varCount)
	for range 3_000 {
		parity(m, varCount)
	}
	for range 3 {
		runtime.GC()
	}
	for row := range rows { // enough new nodes to make rudd collect
		all := []bdd.Var{0, 1, 2, 3, 4, 5, 6, 7}
		m.Xor(kept, m.Cube(all, func(v bdd.Var) bool { return row>>v&1 == 1 }))
	}
	if tableOf(m, kept) != tabulate(func(r int) bool { return bits.OnesCount(uint(r))%2 == 1 }) || parity(m, varCount) != kept {
		t.Error("the function changed")
	}
}

func TestWhatRuddGetsWrong(t *testing.T) {
	m := bdd.New(2, nil)
	x, y := m.Literal(0, true), m.Literal(1, true)
	onlyX := m.And(x, m.Not(y))
	for name, got := range map[string]bdd.Func{
		"difference":             m.Diff(x, y),
		"no variables to remove": m.Exists(onlyX, m.NewSet(nil)),
		"the zero set":           m.AndExists(x, m.Not(y), bdd.Set{}),
		"a swap":                 m.Rename(m.And(y, m.Not(x)), m.NewRenaming([]bdd.Var{0, 1}, []bdd.Var{1, 0})),
		"an empty renaming":      m.Rename(onlyX, m.NewRenaming(nil, nil)),
	} {
		if got != onlyX {
			t.Errorf("%s: got function %d, want %d", name, got, onlyX)
		}
	}
	if bdd.New(0, nil).Xor(bdd.True, bdd.False) != bdd.True {
		t.Error("a manager with no variables is wrong")
	}
}

func TestACubeTakesOneNodeForEachVariable(t *testing.T) {
	const count = 2_000
	m := bdd.New(count, nil)
	var vars []bdd.Var
	for v := range bdd.Var(count) {
		vars = append(vars, v)
	}
	cube := m.Cube(vars, func(v bdd.Var) bool { return v == 7 })
	if picked := m.Pick(cube); len(picked) != 1 || !picked[7] || m.Size() > 3*count+2 {
		t.Errorf("picked %v from %d nodes", picked, m.Size())
	}
}

func TestPickIsTheLeastAssignment(t *testing.T) {
	m := bdd.New(3, nil)
	if picked := m.Pick(parity(m, 3)); len(picked) != 1 || !picked[2] {
		t.Errorf("got %v", picked)
	}
}

// rudd ignores its own size limit and its callbacks' errors, so the meter is the only way to stop.
func TestTheMeterCanAbandonWork(t *testing.T) {
	armed := true
	m := bdd.New(100, func(int) {
		if armed {
			panic("enough")
		}
	})
	func() {
		defer func() { armed = recover() == nil }()
		parity(m, 100)
	}()
	if armed || tableOf(m, parity(m, 2)) != tabulate(func(r int) bool { return r&1 != r>>1&1 }) {
		t.Error("the meter was not called, or left the manager unusable")
	}
}
