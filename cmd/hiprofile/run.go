package main

import (
	"github.com/spf13/cobra"

	"github.com/hiprofile/hiprofile/kernel"
)

func newRunCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "run FILE",
		Short: "Run a script without Jupyter",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return kernel.Run(cmd.Context(), args[0], kernel.RunOptions{Stdin: cmd.InOrStdin(), Stdout: cmd.OutOrStdout(), Stderr: cmd.ErrOrStderr()})
		},
	}
}
