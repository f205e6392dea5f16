package explain

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// grouped gives one part, such as "threads 1-4, 6: x=1", for each distinct list of values.
func grouped(byThread map[int][]string) (parts []string) {
	var order []string
	threads := map[string][]int{}
	for _, thread := range slices.Sorted(maps.Keys(byThread)) {
		values := strings.Join(byThread[thread], " ")
		if values != "" && threads[values] == nil {
			order = append(order, values)
		}
		threads[values] = append(threads[values], thread)
	}
	for _, values := range order {
		parts = append(parts, threadList(threads[values])+": "+values)
	}
	return parts
}

func threadList(threads []int) string {
	if len(threads) == 1 {
		return fmt.Sprintf("thread %d", threads[0])
	}
	var runs []string
	for len(threads) > 0 {
		length := 1
		for length < len(threads) && threads[length] == threads[0]+length {
			length++
		}
		run := strconv.Itoa(threads[0])
		if length > 1 {
			run += "-" + strconv.Itoa(threads[length-1])
		}
		runs, threads = append(runs, run), threads[length:]
	}
	return "threads " + strings.Join(runs, ", ")
}
