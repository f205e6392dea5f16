package race

import "time"

// clock leaves out most of the time in which other processes had the cores, so that load seldom changes an answer.
type clock struct {
	elapsed time.Duration
	// wall and processor are from the last reading.
	wall      time.Time
	processor time.Duration
}

func startClock() *clock { return &clock{wall: time.Now(), processor: processorTime()} }

func (c *clock) read() time.Duration {
	const slowest = 16 // it goes on even if nothing runs
	now, processor := time.Now(), processorTime()
	passed := now.Sub(c.wall)
	c.elapsed += max(min(passed, processor-c.processor), passed/slowest)
	c.wall, c.processor = now, processor
	return c.elapsed
}
