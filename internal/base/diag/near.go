package diag

import (
	"cmp"
	"iter"
	"maps"
	"path"
	"slices"
	"strings"
)

// Near returns the few candidates that are most like a query, best first: those that are a typo or two away,
// and then those that contain it.
func Near(query string, candidates iter.Seq[string]) []string {
	const most, longestWord = 5, 100
	if !strings.HasPrefix(query, "@") {
		query = path.Base(query)
	}
	query = strings.ToLower(query)
	typos := min(2, (len(query)+1)/3)
	scores := map[string]int{}
	for candidate := range candidates {
		lower := strings.ToLower(candidate)
		for _, word := range []string{lower, strings.TrimSuffix(lower, path.Ext(lower))} {
			distance, extra := typos+1, len(word)-len(query)
			if max(extra, -extra) <= typos && len(word) <= longestWord {
				distance = editDistance(query, word)
			}
			if distance <= typos {
				scores[candidate] = distance
			} else if len(query) > 2 && strings.Contains(word, query) {
				scores[candidate] = typos + extra
			}
		}
	}
	near := slices.SortedFunc(maps.Keys(scores), func(a, b string) int { return cmp.Or(cmp.Compare(scores[a], scores[b]), cmp.Compare(a, b)) })
	return near[:min(most, len(near))]
}

// editDistance counts the bytes that have to be added, dropped or replaced to turn a into b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
