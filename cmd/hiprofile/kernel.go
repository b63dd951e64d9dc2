package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/hiprofile/hiprofile/kernel"
)

func newKernelCommand() *cobra.Command {
	var connectionFile string
	cmd := &cobra.Command{
		Use:   "kernel -f CONNECTION.json",
		Short: "Run as a Jupyter kernel (Jupyter starts this)",
		Long: `Run as a Jupyter kernel on the ports that the connection file names.
Jupyter starts this once 'hiprofile install' has registered it.`,
		// Launchers append arguments of their own, as "jupyter run" does its files.
		Args:               cobra.ArbitraryArgs,
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE: func(cmd *cobra.Command, _ []string) error {
			if connectionFile == "" {
				return errors.New("kernel needs -f with Jupyter's connection file; to open a notebook, run 'hiprofile lab'")
			}
			// To a kernel an interrupt means "stop the cell", not "exit".
			return kernel.Serve(context.WithoutCancel(cmd.Context()), connectionFile)
		},
	}
	cmd.Flags().StringVarP(&connectionFile, "connection-file", "f", "", "Jupyter's connection `FILE`")
	return cmd
}
