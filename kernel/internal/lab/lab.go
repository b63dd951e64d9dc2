// Package lab opens the example notebooks in JupyterLab, installing it first if need be.
package lab

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hiprofile/hiprofile/kernel/internal/atomicfile"
)

const tour = "tour.ipynb"

// Open copies the examples into dir and runs JupyterLab there, on the tour,
// with args. Where the system allows, JupyterLab takes the place of this process.
func Open(ctx context.Context, examples fs.FS, dir string, args []string, log io.Writer) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	if err := copyExamples(examples, dir); err != nil {
		return fmt.Errorf("cannot copy the examples: %w", err)
	}
	fmt.Fprintf(log, "The examples are in %s\n", dir)

	command, err := findJupyterLab(ctx, log)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return err
	}
	return handOver(slices.Concat(command, defaults(dir, args), args))
}

// defaults returns the options that the user's own leave open: Jupyter refuses
// an option that is given twice.
func defaults(dir string, args []string) []string {
	given := func(names ...string) bool {
		return slices.ContainsFunc(args, func(arg string) bool {
			option, _, _ := strings.Cut(arg, "=")
			return slices.Contains(names, option)
		})
	}
	var options []string
	if !given("--notebook-dir", "--ServerApp.root_dir") {
		options = append(options, "--ServerApp.root_dir="+dir)
		if !given("--LabApp.default_url") {
			options = append(options, "--LabApp.default_url=/lab/tree/"+tour)
		}
	}
	if os.Geteuid() == 0 && !given("--allow-root") {
		options = append(options, "--allow-root") // As in most containers.
	}
	return options
}

// copyExamples leaves alone every file that is already there.
func copyExamples(examples fs.FS, dir string) error {
	return fs.WalkDir(examples, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		path := filepath.Join(dir, filepath.FromSlash(name))
		if entry.IsDir() {
			return os.MkdirAll(path, 0o755)
		}
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		content, err := fs.ReadFile(examples, name)
		if err != nil {
			return err
		}
		return atomicfile.Write(path, content, 0o644)
	})
}

// findJupyterLab returns the command that starts JupyterLab.
func findJupyterLab(ctx context.Context, log io.Writer) ([]string, error) {
	path, err := exec.LookPath("jupyter-lab")
	if self, selfErr := os.Executable(); err != nil && selfErr == nil {
		// pip may have put this program in an environment that is not activated.
		path, err = exec.LookPath(filepath.Join(filepath.Dir(self), "jupyter-lab"))
	}
	if err != nil || failsAtOnce(ctx, path) {
		return privateJupyterLab(ctx, log)
	}
	fmt.Fprintf(log, "Starting %s\n", path)
	if lacksWidgets(ctx, filepath.Join(filepath.Dir(path), "jupyter")) {
		fmt.Fprintln(log, "This JupyterLab cannot show sliders until you run: pip install ipywidgets")
	}
	return []string{path}, nil
}

// failsAtOnce tells a version manager's dead shim from the real program, which
// takes seconds to answer and is not waited for.
func failsAtOnce(ctx context.Context, jupyterLab string) bool {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	return exec.CommandContext(ctx, jupyterLab, "--version").Run() != nil && ctx.Err() == nil
}

func lacksWidgets(ctx context.Context, jupyter string) bool {
	var paths struct{ Data []string }
	text, err := exec.CommandContext(ctx, jupyter, "--paths", "--json").Output()
	if err != nil || json.Unmarshal(text, &paths) != nil {
		return false
	}
	return !slices.ContainsFunc(paths.Data, func(dir string) bool {
		_, err := os.Stat(filepath.Join(dir, "labextensions", "@jupyter-widgets", "jupyterlab-manager"))
		return err == nil
	})
}
