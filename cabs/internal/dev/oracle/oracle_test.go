package oracle

import (
	"cmp"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
	"time"

	"bboom/cabs/internal/dev/cgen"
	"bboom/internal/dev/testenv"
)

var (
	programs = flag.Uint64("programs", 0, "how many programs each test generates; 0 means a few")
	first    = flag.Uint64("first", 0, "the first seed")
	patience = flag.Duration("patience", 10*time.Second, "the time for each check, after which it counts as undecided")
	share    = flag.Float64("share", 0.75, "the least share of the programs that sapa must decide")
	keep     = flag.String("keep", "", "a folder for the files that sapa gets wrong or leaves undecided")
)

func TestSapaAgreesWithGCCOnOurPrograms(t *testing.T) {
	gcc := findGCC(t)
	judgeSapa(t, 20, func(dir string, seed uint64) (program, results, error) {
		p := ourProgram(seed)
		expected, err := gcc.observe(t.Context(), dir, p)
		return p, expected, err
	})
}

func TestSapaAgreesWithGCCOnHeapAndBytes(t *testing.T) {
	gcc := findGCC(t)
	judgeSapa(t, 4, func(dir string, seed uint64) (program, results, error) {
		p := memoryProgram(seed)
		expected, err := gcc.observe(t.Context(), dir, p)
		return p, expected, err
	})
}

func TestSapaAgreesWithGCCOnCsmith(t *testing.T) {
	gcc, csmith := findGCC(t), findCsmith(t)
	judgeSapa(t, 4, func(dir string, seed uint64) (program, results, error) {
		return csmithProgram(t.Context(), csmith, gcc, dir, seed)
	})
}

func ourProgram(seed uint64) program {
	return newProgram("cgen", seed, cgen.Sequential(seed, modelOf(seed)))
}

func memoryProgram(seed uint64) program {
	p := newProgram("memory", seed, cgen.Memory(seed))
	if seed%3 == 0 {
		p.checks = []string{"memory", "bounds", "pointers", "races"}
	}
	return p
}

func judgeSapa(t *testing.T, few uint64, generate func(dir string, seed uint64) (program, results, error)) {
	sapa, tally := judge{testenv.Bboom(t), *patience}, newTally()
	eachSeed(t, few, func(dir string, seed uint64) error {
		p, expected, err := generate(dir, seed)
		if err != nil {
			return err
		}
		safe, unsafe := p.questions(expected)
		worst := tally.add(sapa.ask(t.Context(), safe, p.model), sapa.ask(t.Context(), unsafe, p.model))
		if worst.grade == right {
			return nil
		}
		if worst.grade != undecided {
			t.Errorf("%s: %s", worst.name, worst.why)
		}
		return save(worst.name, worst.source)
	})
	t.Log(tally)
	if tally.share() < *share {
		t.Errorf("sapa decided less than %.0f%% of the programs rightly", 100**share)
	}
}

// eachSeed works on as many seeds at once as there are cores, or as -cpu says. Each gets a folder of its own.
func eachSeed(t *testing.T, few uint64, work func(dir string, seed uint64) error) {
	root, seeds := t.TempDir(), make(chan uint64)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for seed := range seeds {
				dir, err := os.MkdirTemp(root, "")
				if err == nil {
					err = errors.Join(work(dir, seed), os.RemoveAll(dir))
				}
				if err != nil {
					t.Errorf("seed %d: %v", seed, err)
				}
			}
		})
	}
	for i := range cmp.Or(*programs, few) {
		seeds <- *first + i
	}
	close(seeds)
	workers.Wait()
}

func save(name, source string) error {
	if *keep == "" {
		return nil
	}
	if err := os.MkdirAll(*keep, 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(*keep, name), []byte(source), 0o644)
}
