package fence

import (
	"math"

	"bboom/counter/internal/petri"
	"bboom/counter/internal/petri/simplex"
)

// weight is that of a token, or of a bag. Sums stop at tooHeavy.
type weight int64

const (
	// heaviest bounds the weight of a token, so that with any count the product is below tooHeavy.
	heaviest weight = 1 << 30
	tooHeavy weight = 1 << 61
)

func (w weight) plus(each weight, count petri.Count) weight {
	return min(w+each*weight(count), tooHeavy)
}

// share is the weight that one invariant gives to a place.
type share struct {
	invariant int32
	weight    weight
}

// Weights has linear invariants of a net, and finds more.
type Weights struct {
	net   *petri.Net
	rules []petri.RuleID
	// columns is indexed by rule.
	columns []simplex.Column
	solver  *simplex.Solver
	meter   petri.Meter

	// shares is indexed by place. Limits and sums are indexed by invariant.
	shares       [][]share
	limits, sums []weight
	demand       []simplex.Entry
}

// NewWeights sets up the state equation of some rules, which must include all that can fire.
// A transfer counts as rules that move one token each and can fire at any time.
func NewWeights(n *petri.Net, rules []petri.RuleID, meter petri.Meter) *Weights {
	w := &Weights{net: n, rules: rules, columns: make([]simplex.Column, len(n.Rules)), meter: meter, shares: make([][]share, n.Places())}
	var columns [][]simplex.Entry
	var costs []float64
	moved := map[[2]petri.Place]bool{}
	for _, id := range rules {
		rule := &n.Rules[id]
		meter(1 + len(rule.Transfer.Moves())/8)
		w.columns[id] = simplex.Column(len(columns))
		effect := appendEntries(appendEntries(nil, rule.Give.Minus(rule.Take), 1), rule.Take.Minus(rule.Give), -1)
		columns, costs = append(columns, effect), append(costs, 1)
		for _, move := range rule.Transfer.Moves() {
			for _, to := range move.To {
				if way := [2]petri.Place{move.From, to}; to != move.From && !moved[way] {
					moved[way] = true
					columns, costs = append(columns, []simplex.Entry{{Row: simplex.Row(move.From), Value: -1}, {Row: simplex.Row(to), Value: 1}}), append(costs, 1)
				}
			}
		}
	}
	supply := make([]float64, n.Places())
	for _, t := range n.Initial {
		supply[t.Place] = float64(t.Count)
	}
	w.solver = simplex.New(columns, costs, supply, meter)
	return w
}

func appendEntries(entries []simplex.Entry, b petri.Bag, sign float64) []simplex.Entry {
	for _, t := range b {
		entries = append(entries, simplex.Entry{Row: simplex.Row(t.Place), Value: sign * float64(t.Count)})
	}
	return entries
}

// Admits reports whether a bag is within the invariants found so far.
func (w *Weights) Admits(b petri.Bag) bool {
	clear(w.sums)
	w.meter(len(w.sums) / 2048)
	for _, t := range b {
		w.meter(len(w.shares[t.Place]) / 256)
		for _, s := range w.shares[t.Place] {
			w.sums[s.invariant] = w.sums[s.invariant].plus(s.weight, t.Count)
			if w.sums[s.invariant] > w.limits[s.invariant] {
				return false
			}
		}
	}
	return true
}

// Distance estimates the number of steps that it takes to cover a need, or returns false if no run does.
// The estimate is negative if there is none.
func (w *Weights) Distance(need petri.Bag) (steps float64, possible bool) {
	w.demand = appendEntries(w.demand[:0], need, 1)
	switch w.solver.Solve(w.demand) {
	case simplex.Feasible:
		return w.solver.Cost(), true
	case simplex.Infeasible:
		if !w.learn(w.rounded(w.solver.Ray())) {
			w.solver.Reset()
		}
	case simplex.Undecided:
	}
	return -1, w.Admits(need)
}

// Firings is how often the last estimate fires a rule.
func (w *Weights) Firings(rule petri.RuleID) float64 { return w.solver.Value(w.columns[rule]) }

// rounded returns integers from 0 to heaviest in about the proportions of a ray, indexed by place.
func (w *Weights) rounded(ray []simplex.Entry) []weight {
	const slack, largestDenominator = 1e-6, 1 << 12
	largest := 0.0
	for _, e := range ray {
		largest = max(largest, e.Value)
	}
	scale := 1.0
	for _, e := range ray {
		for factor := 1.0; factor <= largestDenominator && largest*scale*factor <= float64(heaviest); factor++ {
			if scaled := e.Value * scale * factor; math.Abs(scaled-math.Round(scaled)) < slack {
				scale *= factor
				break
			}
		}
	}
	weights := make([]weight, w.net.Places())
	for _, e := range ray {
		if scaled := math.Round(e.Value * scale); scaled > 0 && scaled <= float64(heaviest) {
			weights[e.Row] = weight(scaled)
		}
	}
	return weights
}

// learn keeps weights if no step adds any. All that is ruled out rests on this check, and none of it on the solver.
func (w *Weights) learn(weights []weight) bool {
	w.meter(1 + len(w.rules)/32 + len(weights)/256)
	weigh := func(b petri.Bag) (sum weight) {
		for _, t := range b {
			sum = sum.plus(weights[t.Place], t.Count)
		}
		return sum
	}
	for _, id := range w.rules {
		rule := &w.net.Rules[id]
		if given := weigh(rule.Give); given == tooHeavy || given > weigh(rule.Take) {
			return false
		}
		for _, move := range rule.Transfer.Moves() {
			for _, to := range move.To {
				if weights[to] > weights[move.From] {
					return false
				}
			}
		}
	}
	for p, each := range weights {
		if each > 0 {
			w.shares[p] = append(w.shares[p], share{int32(len(w.limits)), each})
		}
	}
	w.limits, w.sums = append(w.limits, weigh(w.net.Initial)), append(w.sums, 0)
	return true
}
