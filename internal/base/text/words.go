package text

import "strings"

// WordSet returns the set of the words that white space separates.
func WordSet(words string) map[string]bool {
	members := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		members[word] = true
	}
	return members
}
