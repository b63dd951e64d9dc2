package compare

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// relativeTolerance is how far an unrounded number may move. An optimiser
// magnifies the last bits in which processors differ to a few parts in a million.
const relativeTolerance = 1e-5

var (
	number    = regexp.MustCompile(`-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?`)
	unrounded = regexp.MustCompile(`\.\d{6}`)
)

// alike reports whether a and b are the same but for numbers that are near.
func alike(a, b string, near func(x, y string) bool) bool {
	if a == b {
		return true
	}
	if number.ReplaceAllString(a, "0") != number.ReplaceAllString(b, "0") {
		return false
	}
	xs, ys := number.FindAllString(a, -1), number.FindAllString(b, -1)
	for i := range min(len(xs), len(ys)) {
		if xs[i] != ys[i] && !near(xs[i], ys[i]) {
			return false
		}
	}
	return len(xs) == len(ys)
}

// value reads what number matched. An overflow gives infinity, which is near nothing.
func value(text string) float64 {
	x, _ := strconv.ParseFloat(text, 64)
	return x
}

func nearInText(x, y string) bool {
	return (unrounded.MatchString(x) || unrounded.MatchString(y)) &&
		math.Abs(value(x)-value(y)) <= relativeTolerance*min(math.Abs(value(x)), math.Abs(value(y)))
}

// texts returns "" if two texts agree, or else the end of a sentence and the first lines that differ.
func texts(stored, fresh string) string {
	old, now := strings.Split(stored, "\n"), strings.Split(fresh, "\n")
	line := func(lines []string, i int) string {
		if i < len(lines) {
			return lines[i]
		}
		return "(nothing)"
	}
	for i := range max(len(old), len(now)) {
		if i < min(len(old), len(now)) && alike(old[i], now[i], nearInText) {
			continue
		}
		where := ""
		if i > 0 {
			where = fmt.Sprintf(" in line %d", i+1)
		}
		return where + "\n" + excerpts(line(old, i), line(now, i))
	}
	return ""
}

// excerpts shows the first lines of two texts, from shortly before where they part.
func excerpts(stored, fresh string) string {
	const width, lead = 100, 30
	stored, _, _ = strings.Cut(stored, "\n")
	fresh, _, _ = strings.Cut(fresh, "\n")
	a, b := []rune(stored), []rune(fresh)
	common := 0
	for common < min(len(a), len(b)) && a[common] == b[common] {
		common++
	}
	clip := func(line []rune) string {
		if len(line) == 0 {
			return "(nothing)"
		}
		if common > width-lead {
			line = append([]rune("…"), line[common-lead:]...)
		}
		if len(line) > width {
			return string(line[:width]) + "…"
		}
		return string(line)
	}
	return "  stored: " + clip(a) + "\n  now:    " + clip(b)
}
