// Package fault classes errors as Python's exceptions do.
package fault

import "fmt"

// Kind is the name of one of Python's exceptions.
type Kind string

// The kinds.
const (
	// Other is the kind of a command's errors, and of the user's own.
	Other        Kind = "Error"
	Assertion    Kind = "AssertionError"
	Attribute    Kind = "AttributeError"
	Import       Kind = "ImportError"
	Index        Kind = "IndexError"
	Internal     Kind = "InternalError"
	Interrupt    Kind = "KeyboardInterrupt"
	Key          Kind = "KeyError"
	Memory       Kind = "MemoryError"
	Name         Kind = "NameError"
	Overflow     Kind = "OverflowError"
	Recursion    Kind = "RecursionError"
	Runtime      Kind = "RuntimeError"
	Syntax       Kind = "SyntaxError"
	Type         Kind = "TypeError"
	UnboundLocal Kind = "UnboundLocalError"
	Value        Kind = "ValueError"
	ZeroDivision Kind = "ZeroDivisionError"
)

// Error is an error of a known kind.
type Error struct {
	Kind    Kind
	Message string
}

func (e *Error) Error() string { return e.Message }

// Errorf returns an *Error of this kind.
func (k Kind) Errorf(format string, args ...any) error {
	return &Error{Kind: k, Message: fmt.Sprintf(format, args...)}
}

// Recover turns a panic into an error. It must be deferred.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = Internal.Errorf("%v (this is a bug in hiprofile; your variables are kept)", cause)
	}
}

// Limits on one value. Go cannot recover from running out of memory or stack,
// so what would pass them is refused before it is made.
const (
	MaxLength  = 100_000_000 // Of a list or the like, and of a string in bytes.
	MaxNesting = 1000        // Of lists and the like, to be written or compared.
)

// CheckLength refuses a value of more than MaxLength items or bytes. The length
// is a float so that computing it cannot overflow.
func CheckLength(length float64) error {
	if length <= MaxLength {
		return nil
	}
	return Memory.Errorf("the result would have a length of %.0f or more; the limit is 100 million", length)
}

// CheckNesting refuses a depth of more than MaxNesting.
func CheckNesting(depth int) error {
	if depth <= MaxNesting {
		return nil
	}
	return Recursion.Errorf("the value is nested more than %d deep, or contains itself", MaxNesting)
}
