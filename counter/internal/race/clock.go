package race

import "time"

// leastPace keeps time going even if nothing runs.
const leastPace = 1.0 / 16

// clock leaves out most of the time in which other processes had the cores, so that load seldom changes an answer.
type clock struct {
	elapsed time.Duration
	// wall and processor are from the last reading.
	wall      time.Time
	processor time.Duration
	// cores is how many the process had of late.
	cores float64
}

func startClock(cores int) *clock {
	return &clock{wall: time.Now(), processor: processorTime(), cores: float64(cores)}
}

func (c *clock) read() time.Duration {
	now, processor := time.Now(), processorTime()
	passed := now.Sub(c.wall)
	c.elapsed += max(min(passed, processor-c.processor), time.Duration(leastPace*float64(passed)))
	c.cores += (float64(processor-c.processor)/float64(max(passed, 1)) - c.cores) / 2
	c.wall, c.processor = now, processor
	return c.elapsed
}
