package host

import (
	"context"
	"regexp"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/load/typescript"
)

type plugin struct {
	Name              string
	OnResolve, OnLoad []hook
	SkipsUnused       bool
}

type hook struct {
	ID                int
	Filter, Namespace string
}

// filter is nil, which matches all, for syntax that Go lacks, such as a lookahead. The host tests it again.
func (h hook) filter() *regexp.Regexp {
	filter, _ := regexp.Compile(h.Filter)
	return filter
}

// callback returns the function that calls a hook in the host.
func callback[Args, Result any](c *conn, method string, id int) func(context.Context, Args) (*Result, error) {
	return func(ctx context.Context, args Args) (result *Result, err error) {
		params := struct {
			Hook int
			Args Args
		}{id, args}
		err = c.call(ctx, method, params, &result)
		return result, err
	}
}

// AddPlugins gives options the host's plugins, and lets those resolve as a build with the options does.
func (h *Host) AddPlugins(options *deps.Options, pack flat.Options) error {
	options.OutNames = h.outNames(pack.BaseDir, options.Entries)
	if len(h.Plugins) == 0 {
		return nil
	}
	for _, p := range h.Plugins {
		added := deps.Plugin{Name: p.Name, SkipsUnused: p.SkipsUnused}
		for _, hook := range p.OnResolve {
			resolve := callback[deps.ResolveArgs, deps.ResolveResult](h.conn, "onResolve", hook.ID)
			added.OnResolve = append(added.OnResolve, deps.ResolveHook{Filter: hook.filter(), Namespace: hook.Namespace, Resolve: resolve})
		}
		for _, hook := range p.OnLoad {
			load := callback[deps.LoadArgs, deps.LoadResult](h.conn, "onLoad", hook.ID)
			added.OnLoad = append(added.OnLoad, deps.LoadHook{Filter: hook.filter(), Namespace: hook.Namespace, Load: load})
		}
		options.Plugins = append(options.Plugins, added)
	}
	options.OnStart = h.start

	forResolving := *options
	forResolving.Entries = withoutStdin(options.Entries)
	builder, err := deps.New(forResolving, pack)
	if err != nil {
		return err
	}
	handle(h.conn, "resolve", builder.Resolve)
	handle(h.conn, "transpile", builder.Transpile)
	handle(h.conn, "transform", transform)
	return nil
}

func withoutStdin(entries []string) (files []string) {
	for _, entry := range entries {
		if entry != "-" {
			files = append(files, entry)
		}
	}
	return files
}

func (h *Host) start(ctx context.Context) error {
	var faults []flat.Message
	if err := h.conn.call(ctx, "start", nil, &faults); err != nil || len(faults) == 0 {
		return err
	}
	return &flat.Error{Messages: faults}
}

// transform compiles TypeScript or JSX for a plugin, as Svelte's needs for a module that ends in .svelte.ts.
func transform(_ context.Context, source struct{ Name, Text string }) (string, error) {
	result, err := typescript.Compile(source.Name, source.Text, typescript.Options{IsDeclaredModule: true})
	if err != nil {
		return "", err
	}
	return result.Code, nil
}
