package lsp

import "bboom/internal/core/names"

// helpFor returns a line on a keyword, or on "self" or "any". Code in it stands in backquotes.
func helpFor(word string, dialect names.Dialect) string {
	if line, own := dialectHelp[dialect][word]; own {
		return line
	}
	return commonHelp[word]
}

var commonHelp = map[string]string{
	"assert":       "`assert e` fails if `e` can be false.",
	"assume":       "`assume e` continues if `e` can be true. Until then the thread waits, which never counts as a deadlock.",
	"atomic_begin": "From here until `atomic_end`, only this thread runs.",
	"atomic_end":   "Ends the atomic section, so that other threads can run again.",
	"constrain":    "Keeps only the outcomes of an assignment for which the condition can hold. In it, `x` is the old value and `'x` the new.",
	"else":         "The branch that is taken if the test can be false.",
	"end_thread":   "Ends this thread.",
	"goto":         "`goto a, b` goes to any one of the labels.",
	"if":           "The test is one step: to the first branch if it can be true, and to the other if it can be false.",
	"skip":         "A step that does nothing.",
	"start_thread": "Runs the statement in a new thread with a copy of this one's locals. At the bound on threads, it does nothing.",
	"while":        "Repeats its body while the test can be true. Each test is one step.",
}

var dialectHelp = [...]map[string]string{
	names.Broadcast: {
		"any":       "`process p[any]` has any number of copies, at least one. They have no `self`.",
		"at":        "`at L` holds for a thread whose next step is the statement labelled `L`, or lies within it.",
		"atomic":    "`atomic { ... }` is one step, which the thread takes only if it can get through the block or fail in it.",
		"await":     "`await e` continues if `e` can be true. Until then the thread waits, which can be part of a deadlock.",
		"bool":      "The type of `true` and `false`, which a variable has if none is given.",
		"break":     "Leaves the innermost `while` or `for`.",
		"choose":    "`choose(a, b)` is true if `a`, else false if `b`, else either.",
		"const":     "`const N = 3;` names an integer. `-D N=5` replaces it on the command line.",
		"count":     "`count(e)` is the number of running threads for which `e` holds: the other ones in a statement, and all in a property.",
		"either":    "`either { ... } or { ... }` takes the first step of any branch that has one, and waits if none has.",
		"enum":      "`enum Line { I, S, M }` declares a type whose values are compared with `==` and `!=`.",
		"exists":    "`exists j in a..b: e` holds if `e` does for some value from `a` up to `b`.",
		"false":     "The Boolean that is also written `0`.",
		"for":       "`for j in a..b { ... }` has its body once for each value, upwards. The bounds are constant.",
		"forall":    "`forall j in a..b: e` holds if `e` does for each value from `a` up to `b`.",
		"in":        "`j in a..b` gives `j` each value from `a` up to `b`, both included.",
		"int":       "`int(a..b)` is the type of the integers from `a` up to `b`. Storing any other is a failure.",
		"invariant": "`invariant e;` fails if `e` is false in a reachable state.",
		"leadsto":   "`progress p leadsto q;` says that a thread for which `p` holds gets to `q`, in every weakly fair run.",
		"local":     "Declares variables of which each thread has its own copy. `[v]` is that of a passive thread.",
		"macro":     "`macro m(a, b) { ... }` puts its body in place of each call, with the arguments in place of the parameters.",
		"or":        "Starts another branch of an `either`.",
		"process":   "`process p { ... }` is one thread, `process p[N]` is `N` of them, and `process p[any]` any number.",
		"progress":  "`progress p leadsto q;` fails if, in a weakly fair run, `p` holds for a thread, and `q` neither then nor later.",
		"self":      "The number of this copy of the process, from 0.",
		"shared":    "Declares variables that all threads have in common.",
		"true":      "The Boolean that is also written `1`.",
	},
	names.CProver: {
		"F":            "False, which is also written `0`.",
		"T":            "True, which is also written `1`.",
		"abortif":      "`abortif e` is `assert !e`.",
		"begin":        "Starts the body of a procedure: its declarations, and then its statements.",
		"bool":         "A procedure with one result, or as `bool<k>` with `k` of them.",
		"call":         "`call p();` is `p();`.",
		"dead":         "A step that does nothing. The variables keep their values.",
		"decl":         "Declares Booleans: shared ones outside a procedure, and locals in one. Without `:=` they start with any value.",
		"dfs":          "A hint for other tools, which is ignored.",
		"do":           "Starts the body of a `while`.",
		"elsif":        "A further test, which is made if the one before can be false.",
		"end":          "Ends a procedure.",
		"enforce":      "`enforce e` is `assume e`, and constrains each assignment below it in the procedure to keep `e`.",
		"fi":           "Ends an `if`.",
		"od":           "Ends a `while`.",
		"return":       "One step, which gives the results to the caller's targets.",
		"schoose":      "`schoose[a, b]` is true if `a`, else false if `b`, else either.",
		"sync":         "A statement of other tools, which bboom refuses.",
		"then":         "Starts the branch that is taken if the test can be true.",
		"thread_local": "Declares locals that every procedure sees. A new thread gets its parent's values.",
		"void":         "A procedure with no result.",
	},
}
