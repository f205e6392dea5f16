package tts

import (
	"fmt"
	"strconv"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
)

// DefaultInitial is any number of threads in local state 0.
const DefaultInitial = "0/0"

// pattern is the text s|l,m/a,b. Its lists are in the order written.
type pattern struct {
	shared      nets.Shared
	fixed, open []nets.Place
}

// SetTarget reads the failure, and returns it in the standard spelling.
// A local state beyond the header's is only worth a warning, because files in use have such targets.
func (f *File) SetTarget(source string) (spelt string, warnings []string, fault *text.Error) {
	p, fault := f.readPattern(source, "a target such as 1|2,2", func(s *scanner) nets.Place {
		n, _ := s.natural(f.local.one)
		if n >= f.local.count && warnings == nil {
			warnings = []string{fmt.Sprintf("the target cannot be reached, because %s", f.local.beyond(n))}
		}
		return nets.Place(n)
	}, false)
	spelt = fmt.Sprintf("%d|%s", p.shared, list(p.fixed))
	f.Targets = []nets.Target{{Pos: f.header, Text: spelt, Shared: p.shared, Tokens: tally(p.fixed).List()}}
	return spelt, warnings, fault
}

// SetInitial reads the start, and returns it in the standard spelling.
func (f *File) SetInitial(source string) (spelt string, warnings []string, fault *text.Error) {
	p, fault := f.readPattern(source, "a start such as 0|1/2", func(s *scanner) nets.Place { return nets.Place(s.state(f.local)) }, true)
	f.Start = p.shared
	fixed, open := tally(p.fixed), tally(p.open)
	for _, tokens := range tally(append(p.fixed, p.open...)).List() {
		tokens.Count = fixed[tokens.Place]
		f.Origins = append(f.Origins, nets.Origin{Tokens: tokens, Open: open[tokens.Place] > 0})
	}
	if f.Origins == nil {
		warnings = []string{"no thread is there at the start"}
	}
	spelt = strconv.Itoa(int(p.shared))
	if p.fixed != nil || p.open == nil {
		spelt += "|" + list(p.fixed)
	}
	if p.open != nil {
		spelt += "/" + list(p.open)
	}
	return spelt, warnings, fault
}

func (f *File) readPattern(source, what string, local func(*scanner) nets.Place, mayBeOpen bool) (p pattern, fault *text.Error) {
	seen := false
	fault = eachLine(source, func(s *scanner) {
		if seen {
			s.failAt(s.pos(), "there must be just one line, with %s", what)
		}
		if !s.atDigit() {
			s.expected(what)
		}
		seen, p.shared = true, nets.Shared(s.state(f.shared))
		if s.accept("|") {
			p.fixed = readList(s, local)
		} else if !mayBeOpen {
			s.expected(`"|"`)
		}
		if mayBeOpen && s.accept("/") {
			p.open = readList(s, local)
		}
		if !s.atEnd() {
			s.expected("the end of " + what)
		}
	})
	if fault == nil && !seen {
		fault = &text.Error{Pos: text.Pos{Line: 1, Column: 1}, Message: "expected " + what + ", but found nothing"}
	}
	return p, fault
}

func readList(s *scanner, local func(*scanner) nets.Place) (places []nets.Place) {
	for more := s.atDigit(); more; more = s.accept(",") {
		if len(places) == int(template.MaxThreads) {
			s.failAt(s.pos(), "the list has more threads than the limit of %d", template.MaxThreads)
		}
		places = append(places, local(s))
	}
	return places
}

func tally(places []nets.Place) nets.Marking {
	marking := nets.Marking{}
	for _, place := range places {
		marking[place]++
	}
	return marking
}

func list(places []nets.Place) string {
	numbers := make([]string, len(places))
	for i, place := range places {
		numbers[i] = strconv.Itoa(int(place))
	}
	return strings.Join(numbers, ",")
}
