package lab

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/hiprofile/hiprofile/kernel/internal/atomicfile"
)

var requirements = []string{"jupyterlab>=4,<5", "ipywidgets>=8,<9"}

// privateJupyterLab returns the command that starts JupyterLab from a virtual
// environment in the user's cache folder, which it makes on first use.
func privateJupyterLab(ctx context.Context, log io.Writer) ([]string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return nil, fmt.Errorf("JupyterLab is not on PATH, and there is no folder to install it in: %w", err)
	}
	env := venv(filepath.Join(cache, "hiprofile", "jupyterlab"))
	if !env.isReady() {
		fmt.Fprintf(log, "JupyterLab is not on PATH. Installing a private copy, once, in %s\n", env)
		if err := env.create(ctx, log); err != nil {
			return nil, fmt.Errorf("cannot install JupyterLab: %w", err)
		}
	}
	fmt.Fprintf(log, "Starting the private JupyterLab in %s\n", env)
	return []string{env.python(), "-m", "jupyterlab"}, nil
}

// venv is the folder of a Python virtual environment.
type venv string

func (v venv) python() string {
	if runtime.GOOS == "windows" {
		return filepath.Join(string(v), "Scripts", "python.exe")
	}
	return filepath.Join(string(v), "bin", "python")
}

// stamp is written last, so that an install cut short is made again.
func (v venv) stamp() (path string, content []byte) {
	return filepath.Join(string(v), "installed.txt"), []byte(strings.Join(requirements, "\n") + "\n")
}

func (v venv) isReady() bool {
	path, want := v.stamp()
	got, _ := os.ReadFile(path)
	_, err := os.Stat(v.python()) // The link breaks when the system's Python is upgraded.
	return err == nil && bytes.Equal(got, want)
}

func (v venv) create(ctx context.Context, log io.Writer) error {
	python, err := findPython(ctx)
	if err != nil {
		return err
	}
	if output, err := exec.CommandContext(ctx, python, "-m", "venv", "--clear", string(v)).CombinedOutput(); err != nil {
		return fmt.Errorf("%s -m venv: %w\n%s", python, err, bytes.TrimSpace(output))
	}

	args := append([]string{"-u", "-m", "pip", "install", "--disable-pip-version-check", "--no-input"}, requirements...)
	pip := exec.CommandContext(ctx, v.python(), args...)
	pip.Stderr = log
	output, err := pip.StdoutPipe()
	if err != nil {
		return err
	}
	if err := pip.Start(); err != nil {
		return err
	}
	summarisePip(output, log)
	if err := pip.Wait(); err != nil {
		return fmt.Errorf("pip install: %w", err)
	}
	path, content := v.stamp()
	return atomicfile.Write(path, content, 0o644)
}

func findPython(ctx context.Context) (string, error) {
	for _, name := range []string{"python3", "python", "py"} {
		// Windows has a python.exe that only opens its store.
		if exec.CommandContext(ctx, name, "-c", "import sys; sys.exit(sys.version_info < (3, 9))").Run() == nil {
			return name, nil
		}
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	return "", errors.New("it needs Python 3.9 or later, and PATH has none (hiprofile run and hiprofile fit work without)")
}

var pipCollecting = regexp.MustCompile(`^Collecting ([\w.-]+)`)

// summarisePip boils pip's hundreds of lines down to the packages' names, as they come.
func summarisePip(output io.Reader, log io.Writer) {
	const width = 78
	column, packages := 0, 0
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if match := pipCollecting.FindStringSubmatch(lines.Text()); match != nil {
			if packages == 0 {
				column, _ = fmt.Fprint(log, "  fetching")
			} else if column+1+len(match[1]) > width {
				column, _ = fmt.Fprint(log, "\n   ")
			}
			written, _ := fmt.Fprint(log, " ", match[1])
			column += written
			packages++
		} else if strings.HasPrefix(lines.Text(), "Installing collected packages") {
			fmt.Fprintf(log, "\n  installing %d packages, which can take a minute", packages)
		}
	}
	fmt.Fprintln(log)
	_, _ = io.Copy(io.Discard, output) // After an overlong line, pip must not block.
}
