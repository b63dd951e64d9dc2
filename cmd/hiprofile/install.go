package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hiprofile/hiprofile/kernel"
)

func newInstallCommand() *cobra.Command {
	return withPrefix(&cobra.Command{
		Use:   "install [--user | --sys-prefix | --prefix DIR]",
		Short: "Register the kernel with Jupyter",
		Long: `Register the kernel with Jupyter, under the name hiprofile.

Jupyter is given this program's absolute path, so install again if you move it.
Under 'go run', whose binary is temporary, a copy is installed.`,
	}, kernel.Install, "Installed the kernel in")
}

func newUninstallCommand() *cobra.Command {
	return withPrefix(&cobra.Command{
		Use:   "uninstall [--user | --sys-prefix | --prefix DIR]",
		Short: "Remove the kernel from Jupyter",
		Long:  "Remove what 'hiprofile install' wrote with the same option. Notebooks are left alone.",
	}, kernel.Uninstall, "Removed the kernel from")
}

// withPrefix makes cmd apply change to the place that its flags choose, and
// report the folder after the words of done.
func withPrefix(cmd *cobra.Command, change func(prefix string) (string, error), done string) *cobra.Command {
	flags := cmd.Flags()
	flags.Bool("user", false, "in your own Jupyter data folder, or JUPYTER_DATA_DIR (the default)")
	inEnvironment := flags.Bool("sys-prefix", false, "in the active Python or conda environment")
	prefix := flags.String("prefix", "", "in `DIR`/share/jupyter")
	cmd.MarkFlagsMutuallyExclusive("user", "sys-prefix", "prefix")

	cmd.Args = cobra.NoArgs
	cmd.DisableFlagsInUseLine = true
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if flags.Changed("prefix") && *prefix == "" {
			return errors.New("--prefix needs a folder")
		}
		if *inEnvironment {
			if *prefix, err = sysPrefix(cmd.Context()); err != nil {
				return err
			}
		}
		dir, err := change(*prefix)
		if err != nil {
			return err
		}
		fmt.Fprintln(cmd.OutOrStdout(), done, dir)
		return nil
	}
	return cmd
}

// sysPrefix returns what Python calls sys.prefix.
func sysPrefix(ctx context.Context) (string, error) {
	if active := cmp.Or(os.Getenv("VIRTUAL_ENV"), os.Getenv("CONDA_PREFIX")); active != "" {
		return active, nil
	}
	for _, python := range []string{"python3", "python"} {
		if prefix, err := exec.CommandContext(ctx, python, "-c", "import sys; print(sys.prefix)").Output(); err == nil {
			return strings.TrimSpace(string(prefix)), nil
		}
	}
	return "", errors.New("--sys-prefix needs an active environment or a Python on PATH; use --prefix DIR or --user")
}
