package binding

// DiedError says that an implementation has died. It fails the row, at
// whatever step.
type DiedError struct {
	// How is the exit status, the signal or the panic.
	How string
	// Output is the last that the implementation wrote.
	Output string
	// Bystander says that the row, one of several that share the implementation,
	// had sent nothing for a while when that fell silent.
	Bystander bool
	// Passing says that it has come back by itself, and may only have been overloaded.
	Passing bool
}

func (e *DiedError) Error() string { return "the implementation died: " + e.How }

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

// SetupError says that the tester cannot use the addresses that it was given.
// It ends the run.
type SetupError struct{ Why string }

func (e *SetupError) Error() string { return e.Why }
