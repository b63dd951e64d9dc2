package cell

import (
	"go.starlark.net/starlark"
)

const (
	// latePrefix starts every key of namespace.visible. It keeps them apart
	// from the names that def binds in its own cell; no identifier has it.
	latePrefix = "."
	// variablesName is how compiled code names the namespace, to assign to it.
	variablesName = "$variables"
)

// A namespace holds what all cells share. Starlark looks a predeclared name up
// in the host's map at every use, so with that map as the namespace a function
// sees the latest value of a name, whichever cell bound it.
//
// As a Starlark value, its fields are the user's variables.
type namespace struct {
	predeclared starlark.StringDict
	variables   starlark.StringDict
	visible     starlark.StringDict // Variables over predeclared, by latePrefix and name.
}

var _ starlark.HasSetField = (*namespace)(nil)

func newNamespace(predeclared starlark.StringDict) *namespace {
	n := &namespace{predeclared: predeclared, variables: starlark.StringDict{}, visible: starlark.StringDict{}}
	for name, value := range predeclared {
		n.visible[latePrefix+name] = value
	}
	n.visible[latePrefix+variablesName] = n
	return n
}

// lookup returns the value of a name, or nil.
func (n *namespace) lookup(name string) starlark.Value { return n.visible[latePrefix+name] }

func (n *namespace) SetField(name string, value starlark.Value) error {
	n.variables[name] = value
	n.visible[latePrefix+name] = value
	return nil
}

func (n *namespace) Attr(name string) (starlark.Value, error) {
	if value := n.lookup(name); value != nil {
		return value, nil
	}
	return nil, undefinedError(name)
}

func (n *namespace) AttrNames() []string {
	return append(n.variables.Keys(), n.predeclared.Keys()...)
}

func (n *namespace) String() string        { return n.Type() }
func (n *namespace) Type() string          { return "namespace" }
func (n *namespace) Freeze()               {}
func (n *namespace) Truth() starlark.Bool  { return true }
func (n *namespace) Hash() (uint32, error) { return 0, nil }

// undefinedError is the name of a variable that has no value.
type undefinedError string

func (e undefinedError) Error() string { return string(e) + " is not defined" }
