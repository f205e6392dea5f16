package report

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/text"
)

// Violation is a kind of thing that goes wrong.
type Violation string

// The violations. The first three are of safety.
const (
	Assertion  Violation = "assertion"
	Range      Violation = "range"
	Invariant  Violation = "invariant"
	Deadlock   Violation = "deadlock"
	Starvation Violation = "starvation"
)

// Checks is a set of things to check. In JSON it is a list of their names.
type Checks uint8

// The checks, in the order in which their violations are reported.
const (
	CheckSafety Checks = 1 << iota
	CheckDeadlock
	CheckProgress
)

// CheckNames has the name of each check, in order.
var CheckNames = []string{"safety", "deadlock", "progress"}

// OrAll takes the empty set for all checks, as options do.
func (c Checks) OrAll() Checks {
	if c == 0 {
		return CheckSafety | CheckDeadlock | CheckProgress
	}
	return c
}

// Has reports whether a check is in the set.
func (c Checks) Has(check Checks) bool { return c&check != 0 }

// Names lists the checks.
func (c Checks) Names() (names []string) {
	for i, name := range CheckNames {
		if c.Has(1 << i) {
			names = append(names, name)
		}
	}
	return names
}

func (c Checks) String() string { return strings.Join(c.Names(), ",") }

// ParseChecks is the inverse of Names.
func ParseChecks(names []string) (checks Checks, err error) {
	for _, name := range names {
		i := slices.Index(CheckNames, name)
		if i < 0 {
			return 0, fmt.Errorf("the checks are %s%s", strings.Join(CheckNames, ", "), text.Suggest(name, CheckNames))
		}
		checks |= 1 << i
	}
	return checks, nil
}

// MarshalJSON writes the names.
func (c Checks) MarshalJSON() ([]byte, error) { return json.Marshal(c.Names()) }

// UnmarshalJSON reads the names.
func (c *Checks) UnmarshalJSON(data []byte) (err error) {
	var names []string
	if json.Unmarshal(data, &names) != nil {
		return fmt.Errorf("checks must be a list of names, not %.40s", data)
	}
	*c, err = ParseChecks(names)
	return err
}
