//go:build !unix

package race

import "time"

// processorTime takes the process to have been busy all along.
func processorTime() time.Duration { return time.Duration(time.Now().UnixNano()) }
