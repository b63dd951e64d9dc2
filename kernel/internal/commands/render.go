package commands

import (
	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// pager is a value that is displayed as a page.
type pager interface {
	page(c *catalog.Call) (display.Page, error)
}

// render gives the displayed form of the values that commands make.
func (s *session) render(thread *starlark.Thread, v starlark.Value) (*repl.Bundle, error) {
	var bundle display.Bundle
	var err error
	switch v := catalog.Unwrap(v).(type) {
	case *figure:
		bundle, err = v.Bundle()
	case pager:
		var page display.Page
		if page, err = v.page(s.catalog.NewCall(thread)); err == nil {
			bundle, err = page.Bundle()
		}
	default:
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return new(repl.Bundle(bundle)), nil
}
