package clock

import "time"

// Wall is a stopwatch on the system clock. The zero value stands still.
type Wall struct {
	origin  time.Time
	running bool
}

// RunFrom starts the stopwatch at a reading.
func (w *Wall) RunFrom(reading time.Duration) { w.origin, w.running = time.Now().Add(-reading), true }

// Halt stops the stopwatch.
func (w *Wall) Halt() { w.running = false }

// Read returns the reading, and whether the stopwatch runs.
func (w *Wall) Read() (time.Duration, bool) {
	if !w.running {
		return 0, false
	}
	return time.Since(w.origin), true
}

// ReadAt returns the reading that a running stopwatch had at a moment.
func (w *Wall) ReadAt(moment time.Time) time.Duration { return moment.Sub(w.origin) }
