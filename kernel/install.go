package kernel

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/hiprofile/hiprofile/kernel/internal/kernelspec"
	"github.com/hiprofile/hiprofile/kernel/internal/lab"
)

// Install registers this program as the Jupyter kernel "hiprofile", under an
// installation prefix or, if that is empty, for the user. It returns the folder
// that it wrote.
func Install(prefix string) (dir string, err error) {
	executable, err := os.Executable()
	if err != nil {
		return "", fmt.Errorf("cannot find this program's own file: %w", err)
	}
	if dir, err = kernelspec.Dir(prefix); err != nil {
		return "", err
	}
	return dir, kernelspec.Install(dir, executable)
}

// Uninstall undoes Install and returns the folder that it removed.
func Uninstall(prefix string) (dir string, err error) {
	if dir, err = kernelspec.Dir(prefix); err != nil {
		return "", err
	}
	return dir, kernelspec.Uninstall(dir)
}

// Lab copies into dir those of the examples that it lacks, and runs JupyterLab
// there on tour.ipynb, with args. If PATH has no JupyterLab it installs a
// private one, telling log. Except on Windows, JupyterLab replaces this process.
func Lab(ctx context.Context, examples fs.FS, dir string, args []string, log io.Writer) error {
	return lab.Open(ctx, examples, dir, args, log)
}
