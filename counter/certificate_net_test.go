package counter

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bboom/counter/internal/certificate"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

// tryNets takes a function that returns a program, and then near relations with the same statements and variables.
func tryNets(t *testing.T, seeds int, generate func(seed int) []*lang.Program) {
	proved, refuted := 0, 0
	for seed := *firstCertificate; seed < *firstCertificate+seeds; seed++ {
		family := generate(seed)
		program := template.Of(family[0])
		invariant := findSoon(func(meter func(int)) *certificate.Crowds { return crowdsOfNet(program, meter) })
		if invariant == nil {
			continue
		}
		proved++
		if script, _ := invariant.Write(program, safety); !accepts(t, "z3", script) || proved%4 == 1 && !accepts(t, "cvc5", script) {
			t.Fatalf("seed %d: a solver rejects the certificate of\n%s", seed, program.Source)
		}
		for _, relation := range family[1:] {
			mutant := template.Of(relation)
			if len(mutant.Stmts) != len(program.Stmts) || len(mutant.Vars) != len(program.Vars) {
				continue
			}
			if result, _ := Check(t.Context(), relation, Options{Threads: report.Any}); result.Verdict == report.Unsafe {
				refuted++
				if script, _ := invariant.Write(mutant, safety); accepts(t, "z3", script) {
					t.Fatalf("seed %d: z3 accepts a certificate of\n%s", seed, mutant.Source)
				}
				break
			}
		}
	}
	t.Log(proved, "true and", refuted, "false")
	if proved == 0 || refuted == 0 {
		t.Error("too few certificates were tried")
	}
}

// counterSystem has rules that move tokens about, one at a time or all at once. The variants of a seed differ in one rule.
func counterSystem(seed, variant int) string {
	const counters, rules = 5, 4
	var source strings.Builder
	source.WriteString("vars x0 x1 x2 x3 x4\nrules\n")
	for rule := range rules {
		stream := rule
		if rule == variant%rules {
			stream += rules * variant
		}
		x := rand.New(rand.NewPCG(uint64(seed), uint64(stream))).Perm(counters)
		source.WriteString(strings.NewReplacer("A", fmt.Sprint("x", x[0]), "B", fmt.Sprint("x", x[1]), "C", fmt.Sprint("x", x[2])).Replace([]string{
			"A >= 1 -> A' = A - 1, B' = B + 1;\n",
			"A >= 1, B >= 1 -> A' = A - 1, B' = B - 1, C' = C + 1;\n",
			"A >= 1 -> A' = A - 1, B' = B + 1, C' = C + 1;\n",
			"A >= 1 -> B' = 0, C' = C + B;\n",
		}[(seed+rule)%(3+seed%2)]))
	}
	fmt.Fprintf(&source, "init x0 %s 2, x1 = 1, x2 = 0, x3 = 0, x4 = 0\ntarget x3 >= %d\n", []string{"=", "=", ">="}[seed%3], 2+seed%2)
	return source.String()
}

func TestNetCertificatesOfCounterSystems(t *testing.T) {
	t.Parallel()
	tryNets(t, 3**certificates, func(seed int) (family []*lang.Program) {
		for variant := range 6 {
			program, err := lang.Parse("net.spec", []byte(counterSystem(seed, variant)))
			if err != nil {
				t.Fatal(err)
			}
			family = append(family, program)
		}
		return family
	})
}

func TestNetCertificatesOfBooleanPrograms(t *testing.T) {
	t.Parallel()
	tryNets(t, *certificates, func(seed int) (family []*lang.Program) {
		source := strings.NewReplacer("atomic_begin", "skip", "atomic_end", "skip").Replace(progen.Program(progen.Seed(seed)))
		for _, swap := range [][2]string{{"=", "="}, {"= !", "= "}, {"||", "&&"}, {"(!", "("}, {"= 0;", "= 1;"}} {
			family = append(family, parse(t, strings.ReplaceAll(source, swap[0], swap[1])))
		}
		return family
	})
}

// No few threads show that 40 permits are never 41 holders, and nor do counts up to a small limit.
func TestALinearInvariantCertifiesManyPermits(t *testing.T) {
	with := func(holders int) *lang.Program {
		program, err := lang.Parse("permits.spec", fmt.Appendf(nil, `vars idle free busy
			rules idle >= 1, free >= 1 -> idle' = idle - 1, free' = free - 1, busy' = busy + 1; busy >= 1 -> busy' = busy - 1, free' = free + 1;
			init idle >= 1, free = 40, busy = 0 target busy >= %d`, holders))
		if err != nil {
			t.Fatal(err)
		}
		return program
	}
	script, err := Certificate(t.Context(), with(41), "")
	if err != nil || len(script) > 20_000 || !bothSolversAccept(t, script) {
		t.Errorf("the certificate of %d bytes is long or rejected: %v", len(script), err)
	}
	if wrong, _ := crowdsOfNet(template.Of(with(41)), free).Write(template.Of(with(40)), safety); accepts(t, "z3", wrong) {
		t.Error("it passes for a target that is reached")
	}
}
