package template

import (
	"bboom/internal/base/report"
	"bboom/internal/core/nets"
)

// Net says how a template stands for a thread transition system or a counter system, so that views can speak in the file's terms.
// To an engine it means only that a trace need not have the fewest threads.
//
// Each token is a thread. The first variable is the shared state, and the second, if there is one, a thread's place.
// A rule is a chain of statements that have its position.
type Net struct {
	*nets.System
	// States and Places have the file's own for each value of the two variables. Later values of the shared state lie within a chain.
	States []nets.Shared
	Places []nets.Place
	// Homes has the place in which the threads of each role start, or nets.Nowhere if they are none of the file's.
	Homes []nets.Place
}

// FixedTokens counts the tokens of a net that are there at the start whatever the thread count.
func (t *Template) FixedTokens() (count report.Threads) {
	for id, role := range t.Roles {
		if role.Copies != report.Any && t.Net.Homes[id] != nets.Nowhere {
			count += role.Copies
		}
	}
	return count
}

// ThreadsFor returns a thread count with which the template can follow a trace that fits its net.
func (t *Template) ThreadsFor(trace report.Result) (count report.Threads) {
	first, err := t.Net.StartOf(trace)
	if err != nil {
		return t.LeastThreads()
	}
	fixed := nets.Marking{}
	for id, role := range t.Roles {
		switch home := t.Net.Homes[id]; {
		case role.Copies != report.Any:
			fixed[home] = nets.Count(role.Copies)
		case home == nets.Nowhere:
			count += max(trace.Threads-report.Threads(first.Size()), 1)
		default:
			count += report.Threads(max(first.Marking[home]-fixed[home], 1))
		}
	}
	return max(count, t.LeastThreads())
}

// OpenPlaces names those of a net among which the thread count is divided.
func (t *Template) OpenPlaces() (names []string) {
	for id, role := range t.Roles {
		switch home := t.Net.Homes[id]; {
		case role.Copies != report.Any:
		case home == nets.Nowhere:
			names = append(names, "the reserve of new "+t.Net.Kind.Token()+"s")
		case t.Net.Kind == nets.Threads:
			names = append(names, "local state "+t.Net.Name(home))
		default:
			names = append(names, t.Net.Name(home))
		}
	}
	return names
}

// NetStart returns the net's state in which a division starts.
func (t *Template) NetStart(division Division) *nets.State {
	var tokens []nets.Tokens
	for role, copies := range division {
		if home := t.Net.Homes[role]; home != nets.Nowhere {
			tokens = append(tokens, nets.Tokens{Place: home, Count: nets.Count(copies)})
		}
	}
	return t.Net.NewState(t.Net.Start, tokens)
}
