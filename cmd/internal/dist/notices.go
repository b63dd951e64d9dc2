package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	licenseName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)(-\w+)?(\.txt|\.md)?$`)

	// elsewhere has the licences that go by other names, by the package that needs them.
	elsewhere = map[string]string{
		"github.com/golang/freetype/raster":        "../licenses/ftl.txt",
		"golang.org/x/image/font/gofont/goregular": "../ttfs/README",
		"gonum.org/v1/gonum/floats":                "../THIRD_PARTY_LICENSES/*",
	}
)

// legalFiles returns our licence, and those of all that is linked into the program.
func legalFiles(p platform) ([]file, error) {
	license, err := os.ReadFile("LICENSE")
	if err != nil {
		return nil, err
	}
	notices, err := os.ReadFile("NOTICE")
	if err != nil {
		return nil, err
	}
	modules, err := linkedModules(p)
	if err != nil {
		return nil, err
	}
	rule := strings.Repeat("=", 78)
	for _, name := range slices.Sorted(maps.Keys(modules)) {
		m := modules[name]
		if len(m.licenses) == 0 {
			return nil, fmt.Errorf("found no licence for %s in %s", name, m.root)
		}
		slices.Sort(m.licenses)
		for _, path := range slices.Compact(m.licenses) {
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			// The FreeType License is in Latin-1, for its copyright sign.
			text = bytes.ToValidUTF8(text, []byte("©"))
			notices = fmt.Appendf(notices, "\n%s\n%s: %s\n%[1]s\n\n%[4]s", rule, name, filepath.ToSlash(path[len(m.root)+1:]), text)
		}
	}
	return []file{{path: "LICENSE", data: license}, {path: "THIRD_PARTY_NOTICES.txt", data: notices}}, nil
}

type module struct {
	root     string
	licenses []string
}

// linkedModules returns, by name and version, the modules whose packages the program
// imports, each with the licences in the folders of those packages and above them.
func linkedModules(p platform) (map[string]*module, error) {
	const columns = "{{.ImportPath}}\t{{.Dir}}\t" +
		"{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{else}}The Go standard library\t{{.Root}}{{end}}"
	listing, err := p.goTool("list", "-deps", "-f", columns, mainPackage)
	if err != nil {
		return nil, err
	}
	modules := make(map[string]*module)
	for line := range strings.Lines(string(listing)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		if len(fields) < 4 {
			continue // one of our own
		}
		importPath, folder, name, root := fields[0], fields[1], fields[2], fields[3]
		if modules[name] == nil {
			modules[name] = &module{root: root}
		}
		found, err := licensesOf(importPath, folder, root)
		if err != nil {
			return nil, err
		}
		modules[name].licenses = append(modules[name].licenses, found...)
	}
	return modules, nil
}

func licensesOf(importPath, folder, root string) (paths []string, err error) {
	if pattern, ok := elsewhere[importPath]; ok {
		if paths, err = filepath.Glob(filepath.Join(folder, pattern)); len(paths) == 0 {
			return nil, fmt.Errorf("the licence of %s is no longer at %s", importPath, pattern)
		}
	}
	for ; len(folder) >= len(root); folder = filepath.Dir(folder) {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if !entry.IsDir() && licenseName.MatchString(entry.Name()) {
				paths = append(paths, filepath.Join(folder, entry.Name()))
			}
		}
	}
	return paths, err
}
