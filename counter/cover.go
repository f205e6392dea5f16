package counter

import "bboom/counter/internal/race"

// coverMethods are those that see the program as a net.
func (q *question) coverMethods() []race.Method { return nil }
