package counter

import "bboom/counter/internal/race"

// inductiveMethods are those that start from the assertions.
func (q *question) inductiveMethods() []race.Method { return nil }
