package reading

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

const (
	maxListed = 12
	maxQuoted = 60
)

// Quote returns a user's text for a message: quoted, escaped and not too long.
func Quote(s string) string {
	if runes := []rune(s[:min(len(s), 4*maxQuoted+4)]); len(runes) > maxQuoted {
		s = string(runes[:maxQuoted]) + "…"
	}
	return strconv.Quote(s)
}

// List returns the first few names, quoted, as a phrase.
func List(names []string) string { return Enumerate(names, Quote) }

// Enumerate returns the items as a phrase, or the first few if they are many.
func Enumerate[T any](items []T, word func(T) string) string {
	shown := items
	if len(items) > maxListed {
		shown = items[:maxListed/2]
	}
	var words []string
	for _, item := range shown {
		words = append(words, word(item))
	}
	if more := len(items) - len(shown); more > 0 {
		words = append(words, fmt.Sprint(more, " more"))
	}
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

// Named returns a phrase such as `columns "a" and "b"`.
func Named(noun string, names []string) string {
	if len(names) != 1 {
		noun += "s"
	}
	return noun + " " + List(names)
}

// Several returns a phrase such as "1 row" or "3 rows".
func Several[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

var shellSafe = regexp.MustCompile(`^[\w./][\w./-]*$`)

// ShellWord returns path as one word of a suggested shell command.
func ShellWord(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	if shellSafe.MatchString(path) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
