package certificate

import (
	"encoding/binary"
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

// bundle is the posts that have the same sites. A long program has many posts and many zones, but few bundles in each.
type bundle struct {
	number int
	posts  []post
	zones  []*zone
}

// zone is the sites that no lemma tells apart.
type zone struct {
	number int
	atomic bool
	// bundles has the posts that a thread here can take.
	bundles []*bundle
}

// zoning divides the sites into zones. That of a thread that has ended is nil.
type zoning struct {
	zoneOf   map[site]*zone
	bundleOf map[post]*bundle
	// outside lists the zones outside atomic sections.
	outside []*zone
}

func newZoning(sites []site, lemmas []lemma.Lemma) zoning {
	z := zoning{zoneOf: map[site]*zone{}, bundleOf: map[post]*bundle{}}
	bundlesAt, alike := z.bundleUp(lemmas), map[string]*zone{}
	for _, s := range sites {
		key := fmt.Append(nil, s.atomic)
		for _, b := range bundlesAt[s] {
			key = binary.AppendUvarint(key, uint64(b.number))
		}
		if alike[string(key)] == nil {
			alike[string(key)] = z.add(&zone{len(alike), s.atomic, bundlesAt[s]})
		}
		z.zoneOf[s] = alike[string(key)]
	}
	return z
}

// bundleUp returns the bundles of each site.
func (z *zoning) bundleUp(lemmas []lemma.Lemma) map[site][]*bundle {
	bundlesAt, alike := map[site][]*bundle{}, map[string]*bundle{}
	for i, l := range lemmas {
		for seat := range lemma.Seat(len(l.Places)) {
			key := fmt.Append(nil, seat == lemma.Owner)
			for _, pc := range l.Places[seat] {
				key = binary.AppendUvarint(key, uint64(pc))
			}
			b := alike[string(key)]
			if b == nil {
				b = &bundle{number: len(alike)}
				alike[string(key)] = b
				for _, pc := range l.Places[seat] {
					s := site{pc, seat == lemma.Owner}
					bundlesAt[s] = append(bundlesAt[s], b)
				}
			}
			b.posts, z.bundleOf[post{i, seat}] = append(b.posts, post{i, seat}), b
		}
	}
	return bundlesAt
}

func (z *zoning) add(added *zone) *zone {
	if !added.atomic {
		z.outside = append(z.outside, added)
	}
	for _, b := range added.bundles {
		b.zones = append(b.zones, added)
	}
	return added
}
