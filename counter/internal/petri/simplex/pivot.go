package simplex

import "math"

// subtractInverse subtracts the product of the inverse and a column.
func (s *Solver) subtractInverse(from []float64, column []Entry) {
	s.meter(1 + len(column)*len(from)/1024)
	for _, e := range column {
		if s.inverse[e.Row] == nil {
			from[e.Row] -= e.Value
		}
		for i, cell := range s.inverse[e.Row] {
			from[i] -= e.Value * cell
		}
	}
}

// leavingRow returns the one whose value is most negative for its length, or notBasic.
func (s *Solver) leavingRow() Row {
	s.meter(len(s.values) / 256)
	leaving, steepest := notBasic, 0.0
	for i, value := range s.values {
		if value < -tolerance {
			if steepness := value * value / max(s.norms[i], tolerance); steepness > steepest {
				leaving, steepest = Row(i), steepness
			}
		}
	}
	return leaving
}

// price sets the ray and the slopes.
func (s *Solver) price(leaving Row) {
	for _, j := range s.sloped {
		s.slopes[j] = 0
	}
	s.ray, s.sloped = s.ray[:0], s.sloped[:0]
	if s.inverse[leaving] == nil {
		s.ray = append(s.ray, Entry{leaving, 1})
	}
	for _, i := range s.made {
		if cell := s.inverse[i][leaving]; math.Abs(cell) > noise {
			s.ray = append(s.ray, Entry{i, cell})
		}
	}
	work := 2 * len(s.made)
	for _, e := range s.ray {
		work += len(s.rows[e.Row])
		s.slopes[s.slack(e.Row)], s.sloped = e.Value, append(s.sloped, s.slack(e.Row))
		for _, t := range s.rows[e.Row] {
			slope := s.slopes[t.column]
			if slope == 0 {
				s.sloped = append(s.sloped, t.column)
			}
			slope -= e.Value * t.value
			if slope == 0 {
				slope = noise * noise // it is listed already
			}
			s.slopes[t.column] = slope
		}
	}
	s.meter(1 + (work+2*len(s.sloped))/128)
}

// ratioTest finds the column that can enter and leave no reduced cost negative. Of near ties it takes the largest pivot.
func (s *Solver) ratioTest() (entering Column, found bool) {
	least := math.Inf(1)
	for _, j := range s.sloped {
		if slope := -s.slopes[j]; slope > tolerance && s.rowOf[j] == notBasic {
			ratio := max(s.reduced[j], 0) / slope
			if ratio < least-noise || ratio < least+noise && slope > -s.slopes[entering] {
				entering, least, found = j, ratio, true
			}
		}
	}
	return entering, found
}

// pivot changes the basis, unless the pivot has different values by row and by column, which shows lost precision.
func (s *Solver) pivot(leaving Row, entering Column) bool {
	clear(s.entering)
	if int(entering) < len(s.columns) {
		s.subtractInverse(s.entering, s.columns[entering])
	} else {
		s.subtractInverse(s.entering, []Entry{{Row(int(entering) - len(s.columns)), -1}})
	}
	pivot := s.entering[leaving]
	if math.Abs(pivot-s.slopes[entering]) > 1e-6*math.Abs(pivot) {
		return false
	}
	// Every column of the tableau gains this, times its own cell in the leaving row.
	s.changed = s.changed[:0]
	s.entering[leaving]--
	for i, cell := range s.entering {
		if math.Abs(cell) > noise {
			s.changed = append(s.changed, Entry{Row(i), -cell / pivot})
		}
	}
	s.eliminate(s.idle, leaving)
	s.eliminate(s.values, leaving)
	for _, e := range s.ray {
		column := s.inverseColumn(e.Row)
		for _, c := range s.changed {
			old := column[c.Row]
			cell := old + c.Value*e.Value
			column[c.Row] = cell
			s.norms[c.Row] += cell*cell - old*old
		}
	}
	step := max(s.reduced[entering], 0) / pivot
	for _, j := range s.sloped {
		s.reduced[j] -= step * s.slopes[j]
	}
	s.reduced[entering] = 0
	s.rowOf[s.basic[leaving]], s.rowOf[entering], s.basic[leaving] = notBasic, leaving, entering
	s.pivots++
	s.meter(1 + (len(s.entering)+len(s.ray)*len(s.changed))/192)
	return true
}

func (s *Solver) eliminate(column []float64, leaving Row) {
	factor := column[leaving]
	for _, c := range s.changed {
		column[c.Row] += c.Value * factor
	}
}

func (s *Solver) inverseColumn(i Row) []float64 {
	if s.inverse[i] == nil {
		s.meter(len(s.basic) / 128)
		s.inverse[i], s.made = make([]float64, len(s.basic)), append(s.made, i)
		s.inverse[i][i] = 1
	}
	return s.inverse[i]
}
