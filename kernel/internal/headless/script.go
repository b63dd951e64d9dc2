// Package headless runs scripts and notebooks without Jupyter.
package headless

import (
	"context"

	"github.com/hiprofile/hiprofile/kernel/internal/commands"
	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

const maxScriptSize = 16 << 20

// RunScript runs the file at path as one cell whose result is not shown.
func RunScript(ctx context.Context, path string, out repl.Frontend) error {
	code, err := readText(path, maxScriptSize)
	if err != nil {
		return err
	}
	return commands.NewInterpreter().Script(ctx, repl.Cell{Name: path, Code: code}, out)
}
