package deps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/load/disk"
)

// hooks calls the plugins for one walk.
type hooks struct {
	*config
	ctx  context.Context
	view *disk.View

	mu       sync.Mutex
	warnings []flat.Message
}

// pluginFile is what a plugin has said of a module that it resolved.
type pluginFile struct {
	namespace, path string // as plugins know it
	data            any
	sideEffectFree  bool
}

func (m *module) isVirtual() bool { return m.plugin != nil && m.plugin.namespace != FileNamespace }

// pluginName returns the namespace and the path by which plugins know a module.
func (m *module) pluginName() (namespace, path string) {
	if m.isVirtual() {
		return m.plugin.namespace, m.plugin.path
	}
	return FileNamespace, m.path
}

// virtualPath gives a module that is no file a path below BaseDir, which makes its name "namespace:path".
// Plugins put absolute paths in there, which must not reach the output.
func (c *config) virtualPath(namespace, path string) string {
	if inside, found := strings.CutPrefix(path, c.options.BaseDir+string(filepath.Separator)); found {
		path = "/" + filepath.ToSlash(inside)
	} else if filepath.IsAbs(path) && filepath.Clean(path) == path { // cleaning would make one module of two
		path = "/" + disk.Rel(c.options.BaseDir, path)
	}
	return disk.Child(c.options.BaseDir, namespace+":"+strings.ReplaceAll(path, "\x00", `\0`))
}

func matches(filter *regexp.Regexp, wanted, namespace, path string) bool {
	return (wanted == "" || wanted == namespace) && (filter == nil || filter.MatchString(path))
}

// hasResolveHook reports whether a plugin may decide where a specifier in a file of dir leads. See Plugin.SkipsUnused.
func (c *config) hasResolveHook(specifier, dir string) bool {
	return slices.ContainsFunc(c.options.Plugins, func(p Plugin) bool {
		if p.SkipsUnused && isInstalled(dir) {
			return false
		}
		return slices.ContainsFunc(p.OnResolve, func(h ResolveHook) bool { return matches(h.Filter, h.Namespace, FileNamespace, specifier) })
	})
}

// hasLoadHook reports whether a plugin may replace the text of a file.
func (c *config) hasLoadHook(path string) bool {
	return slices.ContainsFunc(c.options.Plugins, func(p Plugin) bool {
		if extension := filepath.Ext(path); p.SkipsUnused && isInstalled(path) && (extension == ".js" || extension == ".mjs") {
			return false
		}
		return slices.ContainsFunc(p.OnLoad, func(h LoadHook) bool { return matches(h.Filter, h.Namespace, FileNamespace, path) })
	})
}

// resolve returns the first answer, or nil if no hook has one.
func (h *hooks) resolve(args ResolveArgs) (*ResolveResult, error) {
	for _, plugin := range h.options.Plugins {
		for _, hook := range plugin.OnResolve {
			if !matches(hook.Filter, hook.Namespace, args.Namespace, args.Path) {
				continue
			}
			result, err := hook.Resolve(h.ctx, args)
			answer := *cmp.Or(result, &ResolveResult{})
			answer.Namespace = cmp.Or(answer.Namespace, FileNamespace)
			err = cmp.Or(err, answer.check())
			if faults := h.take(plugin.Name, args.Importer, answer.Findings, err); faults != nil {
				return nil, faults
			}
			if answer.Path != "" || answer.External {
				answer.Path = cmp.Or(answer.Path, args.Path)
				return &answer, nil
			}
		}
	}
	return nil, nil
}

func (r *ResolveResult) check() error {
	switch isFile := r.Path != "" && !r.External && r.Namespace == FileNamespace; {
	case isFile && !filepath.IsAbs(r.Path):
		return fmt.Errorf("the path %q is not absolute; one that names no file needs a namespace", r.Path)
	case r.Suffix != "" && strings.IndexAny(r.Suffix, "?#") != 0:
		return fmt.Errorf("the suffix %q does not start with ? or #", r.Suffix)
	}
	return nil
}

// load returns the first answer and its plugin, or nil if no hook has one.
func (h *hooks) load(m *module) (_ *LoadResult, plugin string, _ error) {
	args := LoadArgs{Suffix: m.suffix}
	args.Namespace, args.Path = m.pluginName()
	if m.plugin != nil {
		args.PluginData = m.plugin.data
	}
	for _, plugin := range h.options.Plugins {
		for _, hook := range plugin.OnLoad {
			if !matches(hook.Filter, hook.Namespace, args.Namespace, args.Path) {
				continue
			}
			result, err := hook.Load(h.ctx, args)
			result = cmp.Or(result, &LoadResult{})
			if result.Loader != "" && !slices.Contains(publicLoaders, result.Loader) {
				err = fmt.Errorf("the loader %q is not supported", result.Loader)
			}
			if faults := h.take(plugin.Name, m.path, result.Findings, err); faults != nil {
				return nil, "", faults
			}
			if result.Contents != nil {
				return result, plugin.Name, nil
			}
		}
	}
	if m.isVirtual() {
		return nil, "", errors.New("no plugin loads this module; one needs an onLoad for the namespace " + args.Namespace)
	}
	return nil, "", nil
}

// take watches what a hook has read and keeps its warnings. It returns its errors, or nil. A message without
// a place of its own is about file.
func (h *hooks) take(plugin, file string, findings Findings, err error) *flat.Error {
	h.watch(findings)
	signed := func(messages []flat.Message) (list []flat.Message) {
		for _, m := range messages {
			if m.File = h.name(cmp.Or(m.File, file)); plugin != "" {
				m.Text = "[plugin " + plugin + "] " + m.Text
			}
			list = append(list, m)
		}
		return list
	}
	if findings.Warnings != nil {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.warnings = append(h.warnings, signed(findings.Warnings)...)
	}
	if err != nil {
		findings.Errors = append(slices.Clip(findings.Errors), flat.Message{Text: err.Error()})
	}
	if len(findings.Errors) == 0 {
		return nil
	}
	return &flat.Error{Messages: signed(findings.Errors)}
}

// watch leaves out the build's own outputs, which Tailwind scans unless .gitignore names them.
func (h *hooks) watch(findings Findings) {
	if len(findings.WatchFiles)+len(findings.WatchDirs) == 0 {
		return
	}
	outputs := h.outputPaths(h.options.BaseDir)
	isOutput := func(path string) bool {
		return slices.ContainsFunc(outputs, func(output string) bool { return disk.IsWithin(path, output) })
	}
	for _, file := range findings.WatchFiles {
		if file = disk.Abs(h.options.BaseDir, file); !isOutput(file) {
			_, _ = h.view.ReadFile(file) // one that is missing is watched too
		}
	}
	for _, dir := range findings.WatchDirs {
		if dir = disk.Abs(h.options.BaseDir, dir); !isOutput(dir) {
			h.view.List(dir, func(name string) bool { return name[0] != '.' && !isOutput(disk.Child(dir, name)) })
		}
	}
}

// sortedWarnings returns them in an order that does not depend on timing.
func (h *hooks) sortedWarnings() []flat.Message {
	slices.SortFunc(h.warnings, func(a, b flat.Message) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column), cmp.Compare(a.Text, b.Text))
	})
	return slices.Compact(h.warnings)
}
