package cabs

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"bboom/cabs/internal/cegar/verify"
	"bboom/internal/base/report"
)

// attempt is work on some concerns, in a goroutine of its own.
type attempt struct {
	concerns concerns
	role     role
	stop     context.CancelFunc
	standing standing
	fault    error
	// dropped says that other attempts speak for its concerns, unless it has a verdict.
	dropped bool
}

// role says how an attempt works.
type role uint8

const (
	leading   role = iota // on all that was open when it began; it shows its rounds
	aside                 // on one check, unseen
	excluding             // on deadlock with loose ghosts, for a proof
)

// work decides an attempt's concerns, and announces what it has established on its way.
type work func(ctx context.Context, announce func(standing)) (verify.Outcome, error)

// attempts run side by side. One goroutine starts and awaits them, and any may ask for their findings.
type attempts struct {
	mutex   sync.Mutex
	all     []*attempt
	running int
	ended   chan *attempt
}

func (as *attempts) start(ctx context.Context, a *attempt, do work) {
	ctx, a.stop = context.WithCancel(ctx)
	as.change(func() { as.all = append(as.all, a) })
	as.running++
	go func() {
		a.fault = report.Guard(func() error {
			outcome, err := do(ctx, func(s standing) { as.change(func() { a.standing = s }) })
			if err == nil {
				as.change(func() { a.standing = final(outcome) })
			}
			return err
		})
		as.ended <- a
	}()
}

func (as *attempts) change(update func()) {
	as.mutex.Lock()
	defer as.mutex.Unlock()
	update()
}

func (as *attempts) drop(unwanted func(*attempt) bool) {
	for _, a := range as.all {
		if unwanted(a) {
			as.change(func() { a.dropped = true })
			a.stop()
		}
	}
}

func (as *attempts) include(wanted func(*attempt) bool) bool {
	return slices.ContainsFunc(as.all, wanted)
}

// finish stops them all, and returns the first fault.
func (as *attempts) finish() (fault error) {
	for _, a := range as.all {
		a.stop()
	}
	for ; as.running > 0; as.running-- {
		<-as.ended
	}
	for _, a := range as.all {
		fault = cmp.Or(fault, a.fault)
	}
	return fault
}

// findings returns what they have established.
func (as *attempts) findings(stoppedBy error) (found findings) {
	as.mutex.Lock()
	defer as.mutex.Unlock()
	for _, a := range as.all {
		o := a.standing(stoppedBy)
		if o.Verdict != Unknown || !a.dropped && a.role != excluding {
			found = append(found, finding{o, a.concerns})
		}
	}
	return found
}
