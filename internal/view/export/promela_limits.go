package export

import (
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// The limits of Spin 6.5, some with a margin.
const (
	// MaxPromelaThreads leaves one of the 255 processes for init.
	MaxPromelaThreads report.Threads = 254
	// dStepRoom bounds the length of a d_step plus the number of those before it, which share one table of 2,048.
	dStepRoom = 2000
	// longestMerge bounds a run of assignments in an atomic sequence. Spin merges it into one step, which can undo 256.
	longestMerge = 100
	// mostBodies bounds the proctypes and claims besides init, which Spin numbers with one byte.
	mostBodies = 253
	// mostOptions bounds those of one if, which Spin's parser keeps on its stack.
	mostOptions = 4096
	// defaultVector is the size of a state, in bytes, that the verifier is compiled for unless VECTORSZ is set.
	defaultVector = 1024
)

// checkLimits refuses what Spin would not take, and no other way of writing avoids.
func (p *promela) checkLimits(claims []string) error {
	if bodies := len(p.Cast()) + len(claims); claims != nil && bodies > mostBodies {
		return fmt.Errorf("progress needs %d proctypes and claims, but Spin's limit is %d; --check can leave it out", bodies, mostBodies)
	}
	for _, s := range p.steps() {
		for _, tr := range s.transitions() {
			if slices.ContainsFunc(slices.Concat(tr.active.choices, tr.passive.choices), func(c choice) bool { return !c.isFree() && len(c.candidates) > mostOptions }) {
				return errorAt(p.Template, tr.Pos, "this statement needs an option for each value, but Spin's limit is %d", mostOptions)
			}
		}
	}
	return nil
}

// takeDStep reports whether there is still room for a d_step of at most this many of Spin's states, and counts it if so.
func (p *promela) takeDStep(states int) bool {
	if p.dSteps+states > dStepRoom {
		return false
	}
	p.dSteps++
	return true
}

// set writes an assignment. Outside a d_step, it breaks up a long run of them.
func (p *promela) set(target, value string) {
	if !p.inDStep {
		p.merged++
	}
	if p.merged > longestMerge {
		p.line("if :: _pid < 255 :: else fi; /* keeps Spin from merging too many assignments */")
		p.merged = 1
	}
	p.line("%s = %s;", target, value)
}

// vectorSize returns a little more than the bytes that a state takes. Bits are packed into words, and processes aligned to 8.
func (p *promela) vectorSize() int {
	const header, processHeaderBits = 64, 32
	bytes := func(bits int, firsts []template.Var) int {
		for _, v := range firsts {
			_, width := promelaType(spanOf(p.Vars[v].Type.Range))
			if p.Vars[v].Length > 0 {
				width = max(width, 8) * p.Vars[v].Length
			}
			bits += width
		}
		return (bits + 31) / 32 * 4
	}
	scratchBits, record, process := 0, 0, 0
	for _, values := range p.scratch {
		_, width := promelaType(values)
		scratchBits += width
	}
	if p.hasRecords() {
		record = bytes(len(p.marks)+1, p.public())
	}
	for role := range template.RoleID(len(p.Cast())) {
		process = max(process, bytes(processHeaderBits, p.private(role)))
	}
	if p.OneStarts {
		process += 4
	}
	return header + bytes(scratchBits, declared(p.Template, true)) + int(p.total)*(record+(process+7)/8*8)
}

// FairnessRoom is the value of NFAIR with which Spin can be fair to some threads, init and a claim.
func FairnessRoom(threads report.Threads) int { return int(threads)/4 + 3 }

// header says how to run Spin so that none of its limits spoils the verdict.
func (p *promela) header(claims []string) {
	flags := ""
	if size := p.vectorSize(); size >= defaultVector {
		flags = fmt.Sprintf(" -DVECTORSZ=%d", (size/defaultVector+1)*defaultVector)
		p.warnings = append(p.warnings, fmt.Sprintf("a state may not fit in Spin's default of %d bytes, so compile the verifier with%s", defaultVector, flags))
	}
	p.line("/* %s", p.scope())
	if claims == nil {
		p.line("     spin -run%s -m1000000 -b FILE", flags)
	} else if p.checks != report.CheckProgress {
		p.line("     spin -run%s -DNOCLAIM -DSAFETY -m1000000 -b FILE", flags)
	}
	for _, claim := range claims {
		p.line("     spin -run%s -DNFAIR=%d -a -f -ltl %s -m1000000 -b FILE", flags, FairnessRoom(p.total), claim)
	}
	p.line("   The program is safe if each command ends with \"errors: 0\". If one reports \"depth limit reached\", raise -m.")
	if p.checks.Has(report.CheckDeadlock) {
		p.line("   An invalid end state is a deadlock.")
	}
	if claims != nil {
		p.line("   An acceptance cycle is a starvation.")
	}
	for _, warning := range p.warnings {
		p.line("   %s%s", warningMark, harmless(warning))
	}
	p.line("*/")
}
