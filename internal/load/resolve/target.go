package resolve

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/constant"
)

// This file reads an "exports" or "imports" map, and never the disk. A target is what the map gives
// for a key: a relative URL that starts with "./" or, in "imports" alone, a package's specifier.

// mapField is the field of package.json that holds a map.
type mapField string

const (
	exportsField mapField = "exports"
	importsField mapField = "imports"
)

// The errors complete a sentence that begins with the map.
var (
	errExcluded    = errors.New("does not list it")
	errNoCondition = errors.New("has no matching condition")
)

// invalidTarget is the one error after which an array goes on to its next item.
type invalidTarget struct{ text string }

func (e invalidTarget) Error() string { return fmt.Sprintf("has an invalid target, %q", e.text) }

// targetOf returns the target for key, with any "*" filled in.
func (r *Resolver) targetOf(key string, field mapField, entries []member) (string, error) {
	value, star, found := bestMatch(entries, key)
	if !found || field == importsField && (key == "#" || strings.HasSuffix(key, "/")) {
		return "", errExcluded
	}
	target, err := r.choose(value, field)
	// Node refuses "node:fs" since it is a URL, but other bundlers take it, and its meaning is plain.
	if invalid, ok := err.(invalidTarget); ok && field == importsField && strings.HasPrefix(invalid.text, "node:") {
		target, err = invalid.text, nil
	}
	relative := strings.HasPrefix(target, "./")
	switch {
	case err == errNoCondition:
		return "", fmt.Errorf("offers it under none of the conditions %s; --conditions adds more", strings.Join(r.conditions, ", "))
	case err != nil:
		return "", err
	case relative && hasBadSegment(star):
		return "", errors.New(`does not let "*" stand for ` + star)
	case star != "":
		target = strings.ReplaceAll(target, "*", star)
	}
	if !relative && (target == "" || strings.ContainsAny(target[:1], "./#") || IsPath(target)) {
		return "", invalidTarget{target}
	}
	return target, nil
}

// bestMatch picks the exact key, or else the pattern with the longest prefix and then the longest
// text. It also returns what the pattern's "*" stands for.
func bestMatch(entries []member, key string) (value json.RawMessage, star string, found bool) {
	bestPrefix, bestLength := -1, 0
	for _, m := range entries {
		prefix, suffix, isPattern := strings.Cut(m.key, "*")
		if !isPattern && m.key == key && !strings.HasSuffix(key, "/") {
			return m.value, "", true
		}
		matches := isPattern && !strings.Contains(suffix, "*") && len(key) >= len(m.key) &&
			strings.HasPrefix(key, prefix) && strings.HasSuffix(key, suffix)
		if matches && (len(prefix) > bestPrefix || len(prefix) == bestPrefix && len(m.key) > bestLength) {
			bestPrefix, bestLength = len(prefix), len(m.key)
			value, star, found = m.value, key[len(prefix):len(key)-len(suffix)], true
		}
	}
	return value, star, found
}

// choose picks the string that a value of a map stands for under r's conditions.
func (r *Resolver) choose(value json.RawMessage, field mapField) (string, error) {
	switch value[0] {
	case 'n':
		return "", errExcluded
	case '"':
		target := as[string](value)
		if !isValidTarget(target, field) {
			return "", invalidTarget{target}
		}
		return target, nil
	case '[':
		return r.chooseItem(as[[]json.RawMessage](value), field)
	case '{':
		return r.chooseCondition(members(value), field)
	}
	return "", invalidTarget{string(value)}
}

func (r *Resolver) chooseItem(items []json.RawMessage, field mapField) (string, error) {
	if len(items) == 0 {
		return "", errExcluded
	}
	last := errNoCondition
	for _, item := range items {
		target, err := r.choose(item, field)
		if _, invalid := err.(invalidTarget); invalid || err == errExcluded {
			last = err
		} else if err != errNoCondition {
			return target, err
		}
	}
	return "", last
}

func (r *Resolver) chooseCondition(conditions []member, field mapField) (string, error) {
	if slices.ContainsFunc(conditions, func(m member) bool { return isNumber(m.key) }) {
		return "", errors.New("has a number for a condition")
	}
	for _, m := range conditions {
		if slices.Contains(r.conditions, m.key) {
			if target, err := r.choose(m.value, field); err != errNoCondition {
				return target, err
			}
		}
	}
	return "", errNoCondition
}

// isNumber reports whether key is how JavaScript spells a number in the range of an array's indexes.
func isNumber(key string) bool {
	if key == "" || key[0] < '0' || key[0] > '9' {
		return false
	}
	n, err := strconv.ParseFloat(key, 64)
	return err == nil && n < math.MaxUint32 && constant.OfNumber(n).Key() == key
}

func isValidTarget(target string, field mapField) bool {
	if rest, relative := strings.CutPrefix(target, "./"); relative {
		return !hasBadSegment(rest)
	}
	return field == importsField && !strings.HasPrefix(target, "/") && !strings.HasPrefix(target, "../") && URLScheme(target) == ""
}

// hasBadSegment reports whether a path could lead out of its package, or into another.
func hasBadSegment(path string) bool {
	for segment := range strings.FieldsFuncSeq(asURL.Replace(path), func(c rune) bool { return c == '/' }) {
		segment, _ = url.PathUnescape(segment)
		if segment == "." || segment == ".." || strings.EqualFold(segment, "node_modules") {
			return true
		}
	}
	return false
}

// asURL does what the parser of URLs does to these characters.
var asURL = strings.NewReplacer(`\`, "/", "\t", "", "\n", "", "\r", "")

// pathOfURL returns the path that a relative target names: "./a%20b.js?v=1" is "./a b.js".
func pathOfURL(target string) (path string, ok bool) {
	target = strings.TrimRight(asURL.Replace(target), " ")
	if end := strings.IndexAny(target, "?#"); end >= 0 {
		target = target[:end]
	}
	path, err := url.PathUnescape(target)
	hidesSeparator := strings.Count(path, "/") != strings.Count(target, "/") || strings.Contains(path, `\`)
	return path, err == nil && !hidesSeparator
}
