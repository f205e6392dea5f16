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
	// longestJump bounds a chain of plain gotos, which Spin follows only so far.
	longestJump = 150
	// defaultVector is the size of a state, in bytes, that the verifier is compiled for unless VECTORSZ is set.
	defaultVector = 1024
)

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

// findJumps marks the statements that become a plain goto. Spin takes no step for one, and so refuses a cycle of them.
func (p *promela) findJumps() {
	p.chains = make([]int, len(p.Stmts))
	for pc, choices := range slices.Backward(p.byStatement) {
		from, to := template.PC(pc), choices[0].to
		switch {
		case len(choices) > 1 || !p.isIdle(from):
		case !p.isIdle(to):
			p.chains[pc] = 1
		case to > from && p.chains[to] < longestJump:
			p.chains[pc] = p.chains[to] + 1
		}
	}
}

// vectorSize returns a little more than the bytes that a state takes. Bits are packed into words, and processes aligned to 8.
func (p *promela) vectorSize(n report.Threads) int {
	const header, processHeaderBits = 32, 32
	words := func(bits int) int { return (bits + 31) / 32 * 4 }
	visible := 0
	for _, is := range p.visible[p.NumShared:] {
		if is {
			visible++
		}
	}
	record, process := 0, words(processHeaderBits+len(p.Locals())-visible)
	if p.hasRecords() {
		record = words(visible + 1)
	}
	if p.OneStarts {
		process += 4
	}
	return header + words(p.NumShared+len(p.picks)) + int(n)*(record+(process+7)/8*8)
}

// header says how to run Spin so that none of its limits spoils the verdict. It returns the warnings with its own.
func (p *promela) header(n report.Threads, warnings []string) []string {
	flags := ""
	if size := p.vectorSize(n); size >= defaultVector {
		flags = fmt.Sprintf(" -DVECTORSZ=%d", (size/defaultVector+1)*defaultVector)
		warnings = append(warnings, fmt.Sprintf("a state may not fit in Spin's default of %d bytes, so compile the verifier with%s", defaultVector, flags))
	}
	p.line("/* %s, translated by bboom. A label that starts with \"end\" says that a thread may block there.", remark(p.File))
	p.line("     spin -run%s -m1000000 -b FILE", flags)
	p.line("   If that reports \"depth limit reached\", raise -m. Without -b, a search that is cut short ends with \"errors: 0\".")
	for _, warning := range warnings {
		p.line("   %s%s", warningMark, warning)
	}
	p.line("*/")
	return warnings
}
