package headless

import (
	"strings"
	"testing"

	"github.com/hiprofile/hiprofile/kernel/internal/ipynb"
)

func TestSetParameters(t *testing.T) {
	defaults := &ipynb.Cell{Type: ipynb.Code, Metadata: ipynb.Metadata{}, Source: `
seed = 0  # any
site: str = "North"
smooth = False; sizes = [1,
  2]
fitted = dict(inner=1)`}
	defaults.Metadata.Set("tags", []string{ipynb.TagDefaults})
	for setting, want := range map[string]string{
		"seed=-3":               "seed = -3",
		"seed = 1e-3":           "seed = 1e-3",
		"seed=auto":             "seed = 'auto'",
		"seed=1,000":            "seed = '1,000'",
		"seed=2020-10-10":       "seed = '2020-10-10'",
		"seed=fail(1)":          "seed = 'fail(1)'",
		"seed=1\n2":             `seed = '1\n2'`,
		"seed=1 # a":            "seed = '1 # a'",
		"seed=":                 "seed = ''",
		"site=2020":             "site = '2020'",
		"site=None":             "site = None",
		`site="None"`:           `site = "None"`,
		`site=C:\new\l'été=1`:   `site = "C:\\new\\l'été=1"`,
		"smooth=true":           "smooth = True",
		`sizes=[-1, {"a": ()}]`: `sizes = [-1, {"a": ()}]`,
		"sizes=[1,":             "sizes = '[1,'",

		"smooth=no": `got "no", want True or False`,
		"sede=1":    "(did you mean seed?); it has: fitted, seed, site, sizes, smooth",
		"inner=1":   "has no parameter",
		"seed":      "NAME=VALUE",
	} {
		nb := &Notebook{Notebook: &ipynb.Notebook{Cells: []*ipynb.Cell{defaults}}}
		if err := nb.SetParameters([]string{setting}); err != nil {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %s", setting, err, want)
			}
		} else if got := string(nb.Cells[1].Source); got != "# Parameters\n"+want {
			t.Errorf("%q: got %q, want %q", setting, got, want)
		}
	}
}
