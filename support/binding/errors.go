package binding

import "time"

// DiedError says that an implementation has died. It fails the row, at
// whatever step.
type DiedError struct {
	// How is the exit status, the signal or the panic.
	How string
	// Output is the end of what the implementation wrote.
	Output string
	// Bystander says that the row, one of several that share the implementation, had sent nothing
	// for a while when the implementation fell silent.
	Bystander bool
	// Distance ranks the rows that saw a crash: the smaller it is, the likelier that this row's
	// datagram was the cause.
	Distance time.Duration
	// Company counts the other rows that may have had a part in the crash. Start numbers the start
	// of the implementation, so it is the same for all the rows that saw this crash.
	Company, Start int
	// Unready says that the implementation died before a row could begin. Hopeless says that, in addition,
	// no earlier start of it became ready.
	Unready, Hopeless bool
	// Passing says that the implementation has come back by itself.
	//
	// Deprecated: Return a [*DisturbedError].
	Passing bool
}

func (e *DiedError) Error() string { return "the implementation died: " + e.How }

// DisturbedError says that a row cannot be judged, because other rows that share the implementation
// may have affected it. The row is run again.
type DisturbedError struct {
	Why string
	// Alone says that the row has to run alone: any other concurrent rows would disturb it too.
	Alone bool
}

func (e *DisturbedError) Error() string { return e.Why }

// StuckError says that an implementation hangs, floods or never listens, so
// that further rows would only wait for it.
type StuckError struct {
	Why    string
	Output string
}

func (e *StuckError) Error() string { return "the implementation " + e.Why }

// UnsupportedError says that a target lacks what the row needs.
type UnsupportedError struct{ Lacks string }

func (e *UnsupportedError) Error() string { return "needs " + e.Lacks }

// SetupError says that the tester cannot use the addresses or the adapter that it was given.
// It ends the run.
type SetupError struct{ Why string }

func (e *SetupError) Error() string { return e.Why }
