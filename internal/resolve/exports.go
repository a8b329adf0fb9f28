package resolve

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/disk"
)

// This file follows the resolution algorithm in Node's documentation of ES modules:
// PACKAGE_EXPORTS_RESOLVE, PACKAGE_IMPORTS_RESOLVE and PACKAGE_TARGET_RESOLVE.

var (
	errExcluded      = errors.New("does not list it")
	errNoCondition   = errors.New("has no matching condition")
	errInvalidTarget = errors.New("has an invalid target")
)

// mapped resolves a specifier by an "imports" or "exports" map. It returns ErrNotFound itself only
// if there is no map to ask.
func (r *Resolver) mapped(specifier, dir string) (string, error) {
	if IsPath(specifier) {
		return "", ErrNotFound
	}
	own := r.PackageOf(dir)
	if specifier[0] == '#' {
		if own == nil || !present(own.imports) {
			return "", ErrNotFound
		}
		return r.lookUp(own, "imports", members(own.imports), specifier)
	}
	name := PackageName(specifier)
	p := own
	if own == nil || own.Name != name || !present(own.exports) {
		p = r.installed(name, dir)
	}
	switch {
	case p != nil && p.err != nil:
		return "", p.err
	case p == nil || !present(p.exports):
		return "", ErrNotFound
	}
	entries := p.exported()
	subpaths := 0
	for _, m := range entries {
		if strings.HasPrefix(m.key, ".") {
			subpaths++
		}
	}
	if subpaths == 0 {
		entries = []member{{".", p.exports}}
	} else if subpaths < len(entries) {
		return "", notFoundf(`the "exports" map of %s mixes subpaths with conditions`, name)
	}
	return r.lookUp(p, "exports", entries, "."+specifier[len(name):])
}

// PackageName returns the package that a specifier such as "@scope/name/file" starts with.
func PackageName(specifier string) string {
	name, rest, _ := strings.Cut(specifier, "/")
	if strings.HasPrefix(name, "@") && rest != "" {
		second, _, _ := strings.Cut(rest, "/")
		return name + "/" + second
	}
	return name
}

func (r *Resolver) installed(name, dir string) *Package {
	for _, folder := range r.moduleFolders(dir) {
		if p := r.packageAt(disk.Abs(folder, name)); p != nil {
			return p
		}
	}
	return nil
}

// lookUp resolves key by one of p's two maps.
func (r *Resolver) lookUp(p *Package, field string, entries []member, key string) (string, error) {
	fail := func(cause any) (string, error) {
		owner := p.Name
		if owner == "" {
			owner = "its package.json"
		}
		return "", notFoundf("the %q map of %s %v", field, owner, cause)
	}
	value, star, found := bestMatch(entries, key)
	if !found || key == "#" || strings.HasSuffix(key, "/") {
		return fail(errExcluded)
	}
	if hasBadSegment(star) {
		return fail(`does not let "*" stand for ` + star)
	}
	target, err := r.target(value, field == "imports")
	if err == errNoCondition {
		return fail(fmt.Sprintf("offers it under none of the conditions %s; it may be an ES module only", strings.Join(r.conditions, ", ")))
	} else if err != nil {
		return fail(err)
	}
	if star != "" {
		target = strings.ReplaceAll(target, "*", star)
	}
	if !strings.HasPrefix(target, "./") {
		file, err := r.unreplaced(target, p.Dir)
		if err == ErrNotFound {
			return fail(fmt.Sprintf("names %q, which is missing", target))
		}
		return file, err
	}
	path, err := url.PathUnescape(target)
	if err != nil || strings.Count(path, "/") != strings.Count(target, "/") || strings.Contains(path, `\`) {
		return fail(fmt.Sprintf("%v, %q", errInvalidTarget, target))
	}
	file := disk.Abs(p.Dir, path)
	if to := p.browser["./"+disk.Rel(p.Dir, file)]; !r.options.NoBrowserField && strings.HasPrefix(to, ".") {
		return r.replace(disk.Abs(p.Dir, to), p.Dir)
	}
	if !r.view.Is(file, disk.File) {
		return fail(fmt.Sprintf("names %q, which is missing", target))
	}
	return file, nil
}

// bestMatch picks the exact key, or else the pattern with the longest prefix and then the longest
// text. It also returns what the pattern's "*" stands for.
func bestMatch(entries []member, key string) (value json.RawMessage, star string, found bool) {
	bestPrefix, bestLength := -1, 0
	for _, m := range entries {
		prefix, suffix, isPattern := strings.Cut(m.key, "*")
		if !isPattern && m.key == key {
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

// target picks the string that a value of a map stands for under r's conditions.
func (r *Resolver) target(value json.RawMessage, allowPackages bool) (string, error) {
	switch value[0] {
	case 'n':
		return "", errExcluded
	case '"':
		target := as[string](value)
		rest, relative := strings.CutPrefix(target, "./")
		isURL := strings.Contains(target, ":") && !strings.HasPrefix(target, "node:")
		isPackage := target != "" && target[0] != '#' && !IsPath(target) && !isURL
		if relative && !hasBadSegment(rest) || allowPackages && isPackage {
			return target, nil
		}
	case '[':
		items := as[[]json.RawMessage](value)
		if len(items) == 0 {
			return "", errExcluded
		}
		last := errNoCondition
		for _, item := range items {
			target, err := r.target(item, allowPackages)
			if err == nil {
				return target, nil
			} else if err != errNoCondition {
				last = err
			}
		}
		return "", last
	case '{':
		conditions := members(value)
		if slices.ContainsFunc(conditions, func(m member) bool { return m.key != "" && strings.Trim(m.key, "0123456789") == "" }) {
			return "", errors.New("has a number for a condition")
		}
		for _, m := range conditions {
			if slices.Contains(r.conditions, m.key) {
				if target, err := r.target(m.value, allowPackages); err != errNoCondition {
					return target, err
				}
			}
		}
		return "", errNoCondition
	}
	return "", fmt.Errorf("%w, %s", errInvalidTarget, value)
}

// hasBadSegment reports whether a path could lead out of its package, or into another.
func hasBadSegment(path string) bool {
	if decoded, err := url.PathUnescape(path); err == nil {
		path = decoded
	}
	for segment := range strings.FieldsFuncSeq(path, func(c rune) bool { return c == '/' || c == '\\' }) {
		if segment == "." || segment == ".." || strings.EqualFold(segment, "node_modules") {
			return true
		}
	}
	return false
}

func present(field json.RawMessage) bool { return field != nil && field[0] != 'n' }

type member struct {
	key   string
	value json.RawMessage
}

// members returns the members of a valid JSON object in their order, which decides among conditions.
// Any other value has none.
func members(object json.RawMessage) []member {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if open, _ := decoder.Token(); open != json.Delim('{') {
		return nil
	}
	var list []member
	for decoder.More() {
		token, _ := decoder.Token()
		var m member
		m.key, _ = token.(string)
		if decoder.Decode(&m.value) != nil {
			break
		}
		list = append(list, m)
	}
	return list
}
