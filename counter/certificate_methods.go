package counter

import (
	"errors"
	"slices"

	"bboom/counter/internal/certificate"
	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/capped"
	"bboom/counter/internal/crowd"
	"bboom/counter/internal/lemma"
	"bboom/counter/internal/model"
	"bboom/counter/internal/netting"
	"bboom/counter/internal/petri"
	"bboom/counter/internal/petri/backward"
	"bboom/counter/internal/race"
	"bboom/counter/internal/views"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// certifierLead is the work that the likeliest method gets to itself.
const certifierLead = race.Second / 2

// certifiers are the methods that find certificates for some checks.
func certifiers(t *template.Template, checks report.Checks) []race.Method {
	if certificate.Plain(t) {
		// Solvers take longer over each of these than over the one before.
		return slices.Concat(lemmaCertifiers(t), delayed(2*certifierLead, append(netCertifiers(t), censusCertifiers(t)...)), delayed(8*certifierLead, crowdCertifiers(t, checks)))
	}
	methods := crowdCertifiers(t, checks)
	switch {
	case checks != report.CheckSafety:
		return methods
	case t.Net != nil:
		return append(netCertifiers(t), delayed(2*certifierLead, methods)...)
	case lemma.Suits(t):
		methods = append(methods, delayed(headStart, lemmaCertifiers(t))...)
	}
	return append(methods, delayed(certifierLead, netCertifiers(t))...)
}

func delayed(delay race.Work, methods []race.Method) []race.Method {
	for i := range methods {
		methods[i].Delay += delay
	}
	return methods
}

// lemmaCertifiers favour views, whose lemmas are the shortest, unless the program is too long for pairs of statements.
func lemmaCertifiers(t *template.Template) []race.Method {
	const manyPoints = 200
	o := lemma.NewOutline(t)
	method := func(find func(race.Meter) *lemma.Invariant) race.Method {
		return race.Method{Run: func(meter race.Meter) (race.Answer, bool) {
			invariant := find(meter)
			if invariant == nil {
				return race.Answer{}, false
			}
			return certified(certificate.WriteLemmas(t, invariant), report.CheckSafety), true
		}}
	}
	byOwners := []race.Method{method(func(meter race.Meter) *lemma.Invariant { return lemma.OfOwners(o, meter) })}
	byViews := []race.Method{method(func(meter race.Meter) *lemma.Invariant {
		for k := 1; k <= lemma.MostThreads; k++ {
			if invariant := lemma.OfViews(o, views.Prove(o.Model, k, meter)); invariant != nil {
				return invariant
			}
		}
		return nil
	})}
	if views.WorthInducing(o.Model) {
		byViews = append(byViews, method(func(meter race.Meter) *lemma.Invariant { return lemma.OfViews(o, views.Induce(o.Model, meter)) }))
	}
	if len(o.Points) > manyPoints {
		return append(byOwners, delayed(certifierLead, byViews)...)
	}
	return append(byViews, delayed(certifierLead, byOwners)...)
}

func netCertifiers(t *template.Template) []race.Method {
	return []race.Method{{Run: func(meter race.Meter) (race.Answer, bool) {
		invariant := crowdsOfNet(t, petri.Meter(meter))
		if invariant == nil {
			return race.Answer{}, false
		}
		return certified(invariant.Write(t, report.CheckSafety)), true
	}}}
}

// crowdsOfNet returns nil for a program with atomic sections, since its net does not know the states inside them.
func crowdsOfNet(t *template.Template, meter petri.Meter) *certificate.Crowds {
	m := model.New(t, model.Sliced)
	if !netting.Applies(m) || slices.ContainsFunc(m.Points, func(p model.Point) bool { return p.Atomic }) {
		return nil
	}
	program, err := netting.Of(m, meter)
	if err != nil {
		return nil
	}
	if proof := backward.Prove(&program.Net(report.Any).Net, meter); proof != nil {
		return certificate.CrowdsOfNet(program, proof)
	}
	return nil
}

func censusCertifiers(t *template.Template) []race.Method {
	m := model.New(t, model.Sliced)
	method := func(blocking bool) race.Method {
		return race.Method{Run: func(meter race.Meter) (race.Answer, bool) {
			tables := counts.NewTables(m, meter)
			for limit := 1; limit <= int(maxThreads); limit *= 2 {
				if census := capped.TakeCensus(tables, capped.Counting{Limit: limit, Blocking: blocking}); census != nil {
					return certified(certificate.WriteCensus(census), report.CheckSafety), true
				}
			}
			return race.Answer{}, false
		}}
	}
	if m.Monotone {
		return []race.Method{method(false)}
	}
	return []race.Method{method(false), method(true)}
}

func crowdCertifiers(t *template.Template, checks report.Checks) []race.Method {
	m := model.NewFor(t, checks, model.Sliced)
	method := func(precision crowd.Precision) race.Method {
		return race.Method{Run: func(meter race.Meter) (race.Answer, bool) {
			proof := crowd.Prove(crowd.NewSpace(m, meter), precision)
			if proof == nil {
				return race.Answer{}, false
			}
			script, covered := certificate.CrowdsOf(proof, meter).Write(m.Template, m.Checks)
			if covered == 0 {
				return race.Answer{Err: errors.New("an atomic section is too intricate to say when a thread waits for it")}, true
			}
			return certified(script, covered), true
		}}
	}
	return []race.Method{method(crowd.Coarse), method(crowd.Fine)}
}
