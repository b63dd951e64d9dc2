package cell

import (
	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/parse"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/python"
)

// A namespace holds what all cells share. Starlark looks a predeclared name up
// in the host's map at every use, so with that map as the namespace a function
// sees the latest value of a name, whichever cell bound it.
//
// As a Starlark value, its fields are the user's variables.
type namespace struct {
	predeclared starlark.StringDict
	variables   starlark.StringDict
	visible     starlark.StringDict // The hooks, and under parse.Prefix the variables over the predeclared.
}

var (
	_ starlark.HasSetField = (*namespace)(nil)
	_ python.Deleter       = (*namespace)(nil)
)

func newNamespace(predeclared starlark.StringDict) *namespace {
	n := &namespace{predeclared: predeclared, variables: starlark.StringDict{}, visible: python.Hooks()}
	for name, value := range predeclared {
		n.visible[parse.Prefix+name] = value
	}
	n.visible[parse.Variables] = n
	return n
}

// lookup returns the value of a name, or nil.
func (n *namespace) lookup(name string) starlark.Value { return n.visible[parse.Prefix+name] }

func (n *namespace) SetField(name string, value starlark.Value) error {
	n.variables[name] = value
	n.visible[parse.Prefix+name] = value
	return nil
}

// Delete removes a variable, and uncovers any builtin that it hid.
func (n *namespace) Delete(name string) error {
	if !n.variables.Has(name) {
		return python.Undefined(name, n.variables.Keys())
	}
	delete(n.variables, name)
	delete(n.visible, parse.Prefix+name)
	if hidden, ok := n.predeclared[name]; ok {
		n.visible[parse.Prefix+name] = hidden
	}
	return nil
}

func (n *namespace) Attr(name string) (starlark.Value, error) { return n.lookup(name), nil }

func (n *namespace) AttrNames() []string {
	return append(n.variables.Keys(), n.predeclared.Keys()...)
}

func (n *namespace) String() string        { return n.Type() }
func (n *namespace) Type() string          { return "namespace" }
func (n *namespace) Freeze()               {}
func (n *namespace) Truth() starlark.Bool  { return true }
func (n *namespace) Hash() (uint32, error) { return 0, nil }
