package kernelspec

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Dir returns the kernelspec's folder under an installation prefix, or among
// the user's own Jupyter data if prefix is empty.
func Dir(prefix string) (string, error) {
	data := filepath.Join(prefix, "share", "jupyter")
	if prefix == "" {
		home, err := os.UserHomeDir()
		if err != nil && os.Getenv("JUPYTER_DATA_DIR") == "" {
			return "", fmt.Errorf("cannot find Jupyter's data folder; set JUPYTER_DATA_DIR: %w", err)
		}
		data = userDataDir(runtime.GOOS, home, os.LookupEnv)
	}
	return filepath.Abs(filepath.Join(data, "kernels", Name))
}

// userDataDir follows jupyter_core.paths.jupyter_data_dir.
func userDataDir(goos, home string, lookup func(string) (string, bool)) string {
	env := func(name string) string {
		value, _ := lookup(name)
		return value
	}
	if dir := env("JUPYTER_DATA_DIR"); dir != "" {
		return dir
	}
	setting, set := lookup("JUPYTER_PLATFORM_DIRS")
	platformDirs := set && !slices.Contains([]string{"no", "n", "false", "off", "0", "0.0"}, strings.ToLower(setting))

	switch {
	case goos == "darwin" && platformDirs:
		return filepath.Join(home, "Library", "Application Support", "Jupyter")
	case goos == "darwin":
		return filepath.Join(home, "Library", "Jupyter")
	case goos == "windows" && platformDirs:
		return filepath.Join(env("LOCALAPPDATA"), "Jupyter")
	case goos == "windows" && env("APPDATA") != "":
		return filepath.Join(env("APPDATA"), "jupyter")
	case goos == "windows":
		return filepath.Join(cmp.Or(env("JUPYTER_CONFIG_DIR"), filepath.Join(home, ".jupyter")), "data")
	}
	return filepath.Join(cmp.Or(env("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), "jupyter")
}
