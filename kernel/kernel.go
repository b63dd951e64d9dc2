// Package kernel holds the entry points of the hiprofile command: it serves
// Jupyter, registers itself with Jupyter, and runs files without it.
package kernel

import "github.com/hiprofile/hiprofile/kernel/internal/version"

// Version returns the product's version, such as "0.1.0".
func Version() string { return version.String() }
