package main

import (
	"strings"
	"testing"
)

func TestNoticesCoverWhatIsLinked(t *testing.T) {
	t.Chdir("../../..")
	windows := platforms[len(platforms)-1]
	legal, err := legalFiles(windows)
	if err != nil {
		t.Fatal(err)
	}
	notices := string(legal[1].data)
	for _, want := range []string{
		"The Go standard library: LICENSE", "github.com/go-zeromq/zmq4 v", "github.com/inconshreveable/mousetrap v",
		"SIL OPEN FONT LICENSE", "The FreeType Project LICENSE", "Copyright (c) 2016 Bigelow & Holmes", "Cephes-LICENSE", "xxhash/LICENSE.txt",
	} {
		if !strings.Contains(notices, want) {
			t.Errorf("the notices lack %q", want)
		}
	}
	if strings.Contains(notices, "pgregory.net/rapid") {
		t.Error("the notices have a module that only tests use")
	}
}
