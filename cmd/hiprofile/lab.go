package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hiprofile/hiprofile/kernel"
	"github.com/hiprofile/hiprofile/notebooks"
)

const defaultLabDir = "hiprofile-notebooks"

func newLabCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "lab [DIR] [-- JUPYTER_OPTIONS]",
		Short: "Open the tour in JupyterLab",
		Long: `Register the kernel, put the example notebooks in DIR, and start JupyterLab on
the tour. DIR is ./` + defaultLabDir + ` unless given. A file that is already there
is never overwritten.

The JupyterLab on PATH is used. If there is none, a private one is installed in
your cache folder, which needs Python and a network the first time.`,
		Example: `  hiprofile lab
  hiprofile lab ~/survey -- --no-browser --port 8890`,
		DisableFlagsInUseLine: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			var jupyterArgs []string
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args, jupyterArgs = args[:dash], args[dash:]
			}
			dir := defaultLabDir
			switch {
			case len(args) > 1:
				return fmt.Errorf("lab takes one folder, not %d; put Jupyter's options after --", len(args))
			case len(args) == 1:
				dir = args[0]
			}
			installed, err := kernel.Install("")
			if err != nil {
				return err
			}
			fmt.Fprintln(cmd.ErrOrStderr(), "Installed the kernel in", installed)
			return kernel.Lab(cmd.Context(), notebooks.FS, dir, jupyterArgs, cmd.ErrOrStderr())
		},
	}
}
