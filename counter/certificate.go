package counter

import (
	"context"
	"errors"
	"fmt"

	"bboom/counter/internal/certificate"
	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/counter/internal/views"
	"bboom/internal/template"
	"bboom/lang"
)

// certificateBudget bounds the search when the caller does not, because an unsafe program has no invariant.
const certificateBudget = 20 * race.Second

// Certificate returns an SMT-LIB script in which every check is unsatisfiable only if the program is safe for any number
// of threads. It looks for its own invariant, over the unreduced statements, and so can fail where Check found a proof.
func Certificate(ctx context.Context, program *lang.Program, errorLabel string) ([]byte, error) {
	t, err := template.Of(program).WithErrorLabel(errorLabel)
	if err != nil {
		return nil, err
	}
	m := model.New(t, model.Sliced)
	budget := certificateBudget
	if _, limited := ctx.Deadline(); limited {
		budget = race.Unlimited
	}
	var script []byte
	answer, found := race.Run(ctx, budget, race.Method{Run: func(meter race.Meter) (race.Answer, bool) {
		for k := 1; ; k++ {
			if invariant := views.Prove(m, k, meter); invariant != nil {
				script = certificate.Write(invariant)
				return race.Answer{}, true
			}
		}
	}})
	switch {
	case found:
		return script, answer.Err
	case ctx.Err() != nil:
		return nil, fmt.Errorf("%w before an invariant was found", context.Cause(ctx))
	}
	return nil, errors.New("no invariant over a few threads was found")
}
