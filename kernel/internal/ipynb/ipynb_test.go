package ipynb

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// Python's nbformat wrote testdata/nbformat.ipynb, which has every kind of cell and output.
func TestEncodeWritesWhatJupyterWrote(t *testing.T) {
	data, err := os.ReadFile("testdata/nbformat.ipynb")
	if err != nil {
		t.Fatal(err)
	}
	want := strings.ReplaceAll(string(data), "\r\n", "\n") // As git may check it out.
	nb, err := Parse(want)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := nb.Encode(); err != nil || string(got) != want {
		t.Errorf("got %v and\n%s", err, got)
	}
}

func TestEncodeCompletesIDs(t *testing.T) {
	for _, c := range []struct {
		minor     int
		ids, want string
	}{
		{4, ",", "4.4 ,"},
		{4, "a,", "4.5 a,cell-2"},
		{5, ",cell-1,cell-1,no good", "4.5 cell-2,cell-1,cell-3,cell-4"},
	} {
		nb := &Notebook{Major: 4, Minor: c.minor}
		for id := range strings.SplitSeq(c.ids, ",") {
			nb.Cells = append(nb.Cells, &Cell{Type: Raw, ID: id})
		}
		if _, err := nb.Encode(); err != nil {
			t.Fatal(err)
		}
		var ids []string
		for _, cell := range nb.Cells {
			ids = append(ids, cell.ID)
		}
		if got := fmt.Sprintf("4.%d %s", nb.Minor, strings.Join(ids, ",")); got != c.want {
			t.Errorf("%s: got %s, want %s", c.ids, got, c.want)
		}
	}
}

func TestParseNamesWhatIsWrong(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "line 1: this is not a whole notebook",
		"{\n\"cells\": [\n":                   "line 2: this is not a whole notebook",
		"{\n<<<<<<< HEAD\n":                   "line 2: the notebook has an unresolved merge conflict",
		"[]":                                  "it is a JSON array",
		`{"cells": 1}`:                        "its field cells is a JSON number",
		`{"nbformat": 4}`:                     "lacks the field",
		`{"nbformat": 3, "worksheets": []}`:   "has format 3; convert it",
		`{"nbformat": 4, "cells": [null]}`:    "cell 1 has no cell_type",
		`{"cells": [{"source": {"a": "b"}}]}`: "neither a string nor a list",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
