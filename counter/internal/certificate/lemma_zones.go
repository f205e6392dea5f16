package certificate

import (
	"fmt"
	"slices"

	"bboom/counter/internal/lemma"
	"bboom/internal/core/template"
)

// site is a statement, inside or outside an atomic section.
type site struct {
	pc     template.PC
	atomic bool
}

// next is the site to which a statement leads.
func (s site) next(stmt *template.Stmt, to template.PC) site {
	return site{to, lockedAfter(stmt, to, fmt.Sprint(s.atomic)) == yes}
}

// sitesOf lists those that control can reach, whatever the conditions are, in the order of the statements.
func sitesOf(t *template.Template) (sites []site) {
	seen := map[site]bool{{pc: template.End}: true}
	reach := func(s site) {
		if !seen[s] {
			seen[s], sites = true, append(sites, s)
		}
	}
	for _, role := range t.Cast() {
		reach(site{pc: role.Entry})
	}
	for i := 0; i < len(sites); i++ {
		stmt := &t.Stmts[sites[i].pc]
		for _, to := range stmt.Next {
			reach(sites[i].next(stmt, to))
		}
		if stmt.Kind == template.Spawn {
			reach(site{pc: stmt.Child})
		}
	}
	slices.SortStableFunc(sites, func(a, b site) int { return int(a.pc - b.pc) })
	return sites
}

// post is a seat in a lemma, which it names by its index.
type post struct {
	lemma int
	seat  lemma.Seat
}

// zone is the sites that no lemma tells apart.
type zone struct {
	number int
	atomic bool
	// posts are those that a thread here can take.
	posts []post
}

// zoning divides the sites into zones. That of a thread that has ended is nil.
type zoning struct {
	zoneOf map[site]*zone
	// outside lists the zones outside atomic sections, and admitted those of each post.
	outside  []*zone
	admitted map[post][]*zone
}

func newZoning(sites []site, lemmas []lemma.Lemma) zoning {
	posts := map[site][]post{}
	for i, l := range lemmas {
		for seat := range lemma.Seat(len(l.Places)) {
			for _, pc := range l.Places[seat] {
				s := site{pc, seat == lemma.Owner}
				posts[s] = append(posts[s], post{i, seat})
			}
		}
	}
	z, alike := zoning{zoneOf: map[site]*zone{}, admitted: map[post][]*zone{}}, map[string]*zone{}
	for _, s := range sites {
		key := fmt.Sprint(s.atomic, posts[s])
		if alike[key] == nil {
			alike[key] = &zone{len(alike), s.atomic, posts[s]}
			z.add(alike[key])
		}
		z.zoneOf[s] = alike[key]
	}
	return z
}

func (z *zoning) add(added *zone) {
	if !added.atomic {
		z.outside = append(z.outside, added)
	}
	for _, p := range added.posts {
		z.admitted[p] = append(z.admitted[p], added)
	}
}
