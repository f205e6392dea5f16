package agreement

import (
	"cmp"
	"context"
	"flag"
	"testing"
	"time"

	"bboom/cabs"
	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/dev/testenv"
)

var (
	programs = flag.Uint64("programs", 0, "how many programs each test generates; 0 means a few")
	first    = flag.Uint64("first", 0, "the first seed")
	patience = flag.Duration("patience", 5*time.Second, "the time for each program, after which it counts as undecided")
)

func seeds(few uint64) []uint64 {
	all := make([]uint64, cmp.Or(*programs, few))
	for i := range all {
		all[i] = *first + uint64(i)
	}
	return all
}

// maxThreads is how far exhaustive execution goes.
const maxThreads = 3

// truth is what execution shows: no failure up to safeUpTo threads, and one with failsFrom. Either may be -1.
type truth struct{ safeUpTo, failsFrom int }

func execute(t *testing.T, source string, options cabs.Options) truth {
	t.Helper()
	p, err := cfront.Load("p.c", []byte(source), cfront.Options{AtomicStatements: options.AtomicStatements})
	if err != nil {
		t.Fatal(err)
	}
	known := truth{-1, -1}
	for n := 0; n <= maxThreads && (options.Threads == cabs.Any || n <= int(options.Threads)); n++ {
		o := concrete.Explore(p, concrete.Limits{Threads: n, States: 30_000})
		if o.Failure != nil {
			known.failsFrom = n
		}
		if o.Failure != nil || !o.Exhaustive {
			break
		}
		known.safeUpTo = n
	}
	return known
}

func TestSapaNeverContradictsExecution(t *testing.T) {
	bboom := testenv.Bboom(t)
	verdicts, compared := map[cabs.Verdict]int{}, 0
	all := seeds(30)
	for _, seed := range all {
		source := cgen.Concurrent(seed)
		options := cabs.Options{Bboom: bboom, AtomicStatements: seed%2 == 0, Threads: []cabs.Threads{cabs.Any, 2, cabs.Any, 1, 3}[seed%5]}
		ctx, cancel := context.WithTimeout(t.Context(), *patience)
		result, err := cabs.Check(ctx, "p.c", []byte(source), options)
		cancel()
		if err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, source)
			continue
		}
		known, threads := execute(t, source, options), int(result.Threads)
		var wrong bool
		switch result.Verdict {
		case cabs.Safe:
			wrong = known.failsFrom >= 0
		case cabs.Unsafe:
			wrong = threads <= known.safeUpTo || options.Threads == cabs.Any && known.failsFrom >= 0 && threads > max(1, known.failsFrom)
		default:
			t.Logf("seed %d is undecided: %s", seed, result.Reason)
		}
		if wrong {
			t.Errorf("seed %d: %s with %d threads, but execution shows %+v\n%s", seed, result.Verdict, threads, known, source)
		}
		verdicts[result.Verdict]++
		if known.failsFrom >= 0 || known.safeUpTo >= 2 || known.safeUpTo == int(options.Threads) {
			compared++
		}
	}
	t.Logf("%v; execution found a failure, or covered two threads or the bound, in %d", verdicts, compared)
	if verdicts[cabs.Safe] < len(all)/10 || verdicts[cabs.Unsafe] < len(all)/10 {
		t.Errorf("too few verdicts of each kind to mean anything: %v", verdicts)
	}
}
