// Package commands is what a cell can call: the glue between the cell
// language, the statistics in core, and display.
//
// Every command, method and attribute is an entry in one table, of which each
// file here holds a part. To add one, write its handler and add its entry
// beside those like it (package catalog has the rules), then run "make docs".
//
// Batch serves "hiprofile fit", which does without cells what they would do.
package commands

//go:generate go test -run TestReferenceIsCurrent -update

import (
	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

// Interpreter is a cell interpreter with all the commands.
type Interpreter struct {
	*cell.Interpreter
	*session
}

// session is what commands remember from cell to cell, beside the variables.
type session struct {
	catalog *catalog.Catalog
	files   []File
	last    *fit
}

// NewInterpreter returns an interpreter with no variables.
func NewInterpreter() *Interpreter { return newInterpreter() }

func newInterpreter(extra ...catalog.Group) *Interpreter {
	in := &Interpreter{session: &session{}}
	in.catalog = catalog.New(func() *starlark.Thread { return in.Thread() }, append(in.table(), extra...)...)
	in.Interpreter = cell.New(cell.Config{
		Predeclared: in.catalog.Commands(),
		Render:      in.render,
		Help:        in.helpOn,
		Advice:      in.catalog.Advice,
	})
	return in
}

// table is all that a cell can call, in the order of the help.
func (s *session) table() []catalog.Group {
	return []catalog.Group{
		s.profileGroup(),
		s.readGroup(),
		datasetGroup(),
		samplesGroup(),
		s.fitGroup(),
		estimateGroup(),
		distributionGroup(),
		showGroup(),
		interactGroup(),
		s.sessionGroup(),
	}
}
