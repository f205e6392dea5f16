package simplex

import (
	"math"
	"math/rand/v2"
	"testing"
)

const height, width = 4, 4

type problem struct {
	matrix [height][width]float64
	costs  [width]float64
	// wanted is demand less supply.
	wanted [height]float64
}

func (p *problem) costOf(x [width]float64) (cost float64, feasible bool) {
	feasible = true
	for i, row := range p.matrix {
		sum := 0.0
		for j := range x {
			sum += row[j] * x[j]
		}
		feasible = feasible && sum >= p.wanted[i]-1e-6
	}
	for j := range x {
		cost, feasible = cost+p.costs[j]*x[j], feasible && x[j] >= -1e-6
	}
	return cost, feasible
}

// cheapestCorner makes each set of constraints tight in turn.
func (p *problem) cheapestCorner() float64 {
	cheapest := math.Inf(1)
	for tight := range 1 << (height + width) {
		var equations [][width + 1]float64
		for i := range height + width {
			var equation [width + 1]float64
			if i < height {
				copy(equation[:], p.matrix[i][:])
				equation[width] = p.wanted[i]
			} else {
				equation[i-height] = 1
			}
			if tight>>i&1 == 1 {
				equations = append(equations, equation)
			}
		}
		if x, unique := solveEquations(equations); unique {
			if cost, feasible := p.costOf(x); feasible {
				cheapest = min(cheapest, cost)
			}
		}
	}
	return cheapest
}

func solveEquations(equations [][width + 1]float64) (x [width]float64, unique bool) {
	if len(equations) != width {
		return x, false
	}
	for j := range width {
		for i := j; i < width; i++ {
			if math.Abs(equations[i][j]) > math.Abs(equations[j][j]) {
				equations[i], equations[j] = equations[j], equations[i]
			}
		}
		if math.Abs(equations[j][j]) < 1e-9 {
			return x, false
		}
		for i := range width {
			factor := equations[i][j] / equations[j][j]
			for k := 0; k <= width && i != j; k++ {
				equations[i][k] -= factor * equations[j][k]
			}
		}
	}
	for j := range x {
		x[j] = equations[j][width] / equations[j][j]
	}
	return x, true
}

// refutedBy reports whether a ray is what Farkas's lemma promises.
func (p *problem) refutedBy(ray []Entry) bool {
	var sums [width]float64
	wanted, valid := 0.0, true
	for _, e := range ray {
		for j := range sums {
			sums[j] += e.Value * p.matrix[e.Row][j]
		}
		wanted, valid = wanted+e.Value*p.wanted[e.Row], valid && e.Value > -1e-6
	}
	for _, sum := range sums {
		valid = valid && sum < 1e-6
	}
	return valid && wanted > 1e-7
}

func TestAgreesWithTheCornersOverManyDemands(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	tally := map[Outcome]int{}
	for range 300 {
		var p problem
		columns, supply := make([][]Entry, width), make([]float64, height)
		for j := range width {
			p.costs[j] = float64(r.IntN(4))
			for i := range height {
				if value := float64(r.IntN(2) * (r.IntN(7) - 3)); value != 0 {
					p.matrix[i][j], columns[j] = value, append(columns[j], Entry{Row(i), value})
				}
				supply[i] = float64(r.IntN(5))
			}
		}
		s := New(columns, p.costs[:], supply, func(int) {})
		for range 10 {
			var demand []Entry
			for i := range height {
				demand = append(demand, Entry{Row(i), float64(r.IntN(2) * r.IntN(7))})
				p.wanted[i] = demand[i].Value - supply[i]
			}
			outcome, want := s.Solve(demand), p.cheapestCorner()
			tally[outcome]++
			var x [width]float64
			for j := range x {
				x[j] = s.Value(Column(j))
			}
			cost, feasible := p.costOf(x)
			optimal := outcome == Feasible && feasible && math.Abs(cost-want) < 1e-2 && math.Abs(s.Cost()-cost) < 1e-6
			if refuted := outcome == Infeasible && math.IsInf(want, 1) && p.refutedBy(s.Ray()); !optimal && !refuted {
				t.Fatalf("%+v: outcome %d with %v at cost %v, want cost %v", p, outcome, x, cost, want)
			}
		}
	}
	if min(tally[Feasible], tally[Infeasible]) < 500 {
		t.Errorf("an outcome is too rare: %v", tally)
	}
}
