package protocol

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

const (
	historyLength = 1000
	// maxHistoryOutput keeps large results from staying in memory for their text.
	maxHistoryOutput = 4 << 10
	// historySession numbers the only session: history ends with the kernel.
	historySession = 1
)

// history holds the latest cells, oldest first.
type history struct{ entries []historyEntry }

type historyEntry struct {
	count  int
	code   string
	output *string
}

type historyQuery struct {
	Access  string `json:"hist_access_type"`
	Output  bool   `json:"output"`
	Session int    `json:"session"`
	Start   int    `json:"start"`
	Stop    *int   `json:"stop"`
	N       *int   `json:"n"`
	Pattern string `json:"pattern"`
	Unique  bool   `json:"unique"`
}

type historyReply struct {
	outcome
	// History holds (session, count, code), or (session, count, (code, output)).
	History [][3]any `json:"history"`
}

func (h *history) add(count int, code string, result *repl.Bundle) {
	entry := historyEntry{count: count, code: code}
	if result != nil {
		text := result.Text()
		entry.output = new(strings.Clone(text[:min(len(text), maxHistoryOutput)]))
	}
	if len(h.entries) == historyLength {
		h.entries = h.entries[1:]
	}
	h.entries = append(h.entries, entry)
}

func (h *history) answer(q historyQuery) historyReply {
	reply := historyReply{succeeded, [][3]any{}}
	for _, entry := range h.find(q) {
		row := [3]any{historySession, entry.count, entry.code}
		if q.Output {
			row[2] = [2]*string{&entry.code, entry.output}
		}
		reply.History = append(reply.History, row)
	}
	return reply
}

func (h *history) find(q historyQuery) []historyEntry {
	limit := len(h.entries)
	if q.N != nil && q.Access != "range" {
		limit = *q.N
	}
	matches := q.filter()
	seen := make(map[string]bool)
	var found []historyEntry
	for _, entry := range slices.Backward(h.entries) {
		if len(found) < limit && matches(entry) && !seen[entry.code] {
			seen[entry.code] = q.Unique
			found = append(found, entry)
		}
	}
	slices.Reverse(found)
	return found
}

func (q historyQuery) filter() func(historyEntry) bool {
	switch {
	case q.Access == "range":
		current := q.Session == 0 || q.Session == historySession
		return func(e historyEntry) bool {
			return current && e.count >= q.Start && (q.Stop == nil || e.count < *q.Stop)
		}
	case q.Access == "search" && q.Pattern != "":
		// path.Match will not do: its * stops at a slash.
		pattern := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(q.Pattern))
		glob, err := regexp.Compile("(?s)^" + pattern + "$")
		return func(e historyEntry) bool { return err == nil && glob.MatchString(e.code) }
	}
	return func(historyEntry) bool { return true }
}
