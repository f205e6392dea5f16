// Package simplex solves one family of linear programs again and again: the cheapest x ≥ 0 with supply + A·x ≥ demand,
// where only the demand changes and no cost is negative.
//
// With such costs the basis of the slacks is optimal but for the demand, and so is every basis that the dual simplex
// method leaves behind. So there is no first phase, and a demand like the last one takes a few pivots. That is why
// gonum's solver is not used: it is dense, starts afresh each time, and gives no reason when there is no solution.
//
// The inverse of the basis is kept by columns, each made when it first differs from the identity's. The row to leave
// is chosen by steepest edge. All is in floating point, so an answer is a proposal that the caller must check.
package simplex

import "math"

// Row and Column index the matrix.
type (
	Row    int32
	Column int32
)

// Entry is a number in a sparse column.
type Entry struct {
	Row   Row
	Value float64
}

// Outcome is the kind of an answer.
type Outcome uint8

// The outcomes.
const (
	// Undecided means that the solver ran out of patience or precision.
	Undecided Outcome = iota
	Feasible
	Infeasible
)

const (
	// tolerance is the least size of a pivot or of an unmet demand, and noise that of any number.
	tolerance = 1e-7
	noise     = 1e-11
	// freshFor is the number of pivots after which the inverse is thrown away, with its rounding errors.
	freshFor = 20_000
	// mostCells bounds the memory of the inverse.
	mostCells = 1 << 24
)

type term struct {
	column Column
	value  float64
}

// Solver holds the equations slack − A·x = supply − demand. The slacks are the columns after those of A.
type Solver struct {
	columns [][]Entry
	rows    [][]term
	costs   []float64
	supply  []float64
	meter   func(units int)

	// basic has the column that each row solves for, and rowOf is its inverse, or notBasic.
	basic []Column
	rowOf []Row
	// inverse has nil for a column of the identity. The others are listed in made.
	inverse [][]float64
	made    []Row
	// idle and values are those of the basic columns, with no demand and with the last one.
	idle, values []float64
	// reduced has the reduced costs, and norms the squared length of each row of the inverse.
	reduced, norms []float64
	pivots         int

	// ray is the leaving row of the inverse, and slopes its product with each column in sloped.
	ray      []Entry
	slopes   []float64
	sloped   []Column
	entering []float64
	changed  []Entry
}

const notBasic Row = -1

// New returns a solver for a matrix with a row for each supply.
func New(columns [][]Entry, costs, supply []float64, meter func(units int)) *Solver {
	height, width := len(supply), len(columns)+len(supply)
	s := &Solver{
		columns: columns, rows: make([][]term, height), costs: costs, supply: supply, meter: meter,
		basic: make([]Column, height), rowOf: make([]Row, width), inverse: make([][]float64, height),
		idle: make([]float64, height), values: make([]float64, height), norms: make([]float64, height),
		reduced: make([]float64, width), slopes: make([]float64, width), entering: make([]float64, height),
	}
	for j, column := range columns {
		for _, e := range column {
			s.rows[e.Row] = append(s.rows[e.Row], term{Column(j), e.Value})
		}
	}
	s.Reset()
	return s
}

// Reset goes back to the basis of the slacks.
func (s *Solver) Reset() {
	s.meter(1 + len(s.rowOf)/128)
	clear(s.inverse)
	clear(s.reduced)
	s.made, s.pivots = s.made[:0], 0
	for j, cost := range s.costs {
		// Costs that differ a little leave no ties, on which the method could go round in circles.
		_, jitter := math.Modf(float64(j) * math.Phi)
		s.rowOf[j], s.reduced[j] = notBasic, cost+1e-5*(1+jitter)
	}
	for i := range s.basic {
		s.basic[i], s.rowOf[s.slack(Row(i))], s.norms[i] = s.slack(Row(i)), Row(i), 1
	}
	copy(s.idle, s.supply)
}

func (s *Solver) slack(i Row) Column { return Column(len(s.columns)) + Column(i) }

// Solve looks for the cheapest way to meet a demand.
func (s *Solver) Solve(demand []Entry) Outcome {
	if s.pivots > freshFor {
		s.Reset()
	}
	copy(s.values, s.idle)
	s.subtractInverse(s.values, demand)
	for range 100 + 10*len(s.basic) {
		leaving := s.leavingRow()
		if leaving == notBasic {
			return Feasible
		}
		s.price(leaving)
		entering, found := s.ratioTest()
		if !found {
			return Infeasible
		}
		if len(s.made)*len(s.basic) > mostCells || !s.pivot(leaving, entering) {
			break
		}
	}
	s.Reset()
	return Undecided
}

// Value is that of a column in the solution, after Feasible.
func (s *Solver) Value(j Column) float64 {
	if s.rowOf[j] == notBasic {
		return 0
	}
	return s.values[s.rowOf[j]]
}

// Cost is that of the solution, after Feasible.
func (s *Solver) Cost() (total float64) {
	for i, j := range s.basic {
		if int(j) < len(s.costs) {
			total += s.costs[j] * s.values[i]
		}
	}
	return total
}

// Ray is the reason for Infeasible, by Farkas's lemma: weights y ≥ 0 with y·A ≤ 0 and y·demand > y·supply.
// It is valid until the next call.
func (s *Solver) Ray() []Entry { return s.ray }
