package deps

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/web/env"
	"github.com/packflat/packflat/scope"
)

// A mode is a set of defines and conditions. Its defines follow the .env files, so each walk makes them anew.

const (
	production, development = "production", "development"

	nodeEnvKey, metaEnvKey = "process.env.NODE_ENV", "import.meta.env"
)

// mode is the state of Options.Mode.
type mode struct {
	userDefines map[string]string // flat.Options.Define, with its strings as JSON
	variables   map[string]string // the public ones
	texts       map[string]string // see publicEnv
}

// setUpMode checks the options of a mode, and fills in those that follow from it.
func (c *config) setUpMode() error {
	o := &c.options
	if o.Mode == "" && c.site.hasPages {
		o.Mode = production
	}
	switch {
	case o.Mode == "" && len(o.EnvPrefixes) > 0:
		return errors.New("a prefix for variables has no effect without a mode; add --mode production")
	case o.Mode == "":
		return nil
	case o.Mode == "local":
		return errors.New(`a mode cannot be called "local", since .env.local is read in every mode`)
	case strings.ContainsAny(o.Mode, `/\`):
		return fmt.Errorf("the mode %q has a slash, but it is part of a file's name: .env.MODE", o.Mode)
	case slices.Contains(o.EnvPrefixes, ""):
		return errors.New("the prefix for variables is empty, which would put every secret of the environment within reach of the bundle")
	case len(o.EnvPrefixes) == 0:
		o.EnvPrefixes = []string{"VITE_"}
	}
	c.mode.userDefines = map[string]string{}
	for name, text := range c.pack.Define {
		c.mode.userDefines[name] = analysis.RequoteDefine(text)
	}
	condition := development
	if c.isProduction() {
		condition = production
	}
	o.Conditions = slices.Concat(o.Conditions, []string{"module", condition})
	return nil
}

// nodeEnv is the value of process.env.NODE_ENV. The user may define that, or all of process.env.
func (c *config) nodeEnv() string {
	var whole struct{ NODE_ENV string }
	whole.NODE_ENV = production
	if c.options.Mode == development {
		whole.NODE_ENV = development
	}
	_ = json.Unmarshal([]byte(c.mode.userDefines["process.env"]), &whole) // most often there is no such define
	_ = json.Unmarshal([]byte(c.mode.userDefines[nodeEnvKey]), &whole.NODE_ENV)
	return whole.NODE_ENV
}

func (c *config) isProduction() bool { return c.nodeEnv() == production }

// publicEnv returns each key of import.meta.env in the last walk as text, for %VITE_TITLE% or %BASE_URL% in a page.
// The caller must not change it.
func (c *config) publicEnv() map[string]string { return c.mode.texts }

// loadMode reads the variables through the view of a new walk, and sets the defines.
func (c *config) loadMode(view *disk.View) error {
	if c.options.Mode == "" {
		return nil
	}
	variables, fault := env.Load(view, env.Options{Dir: c.site.root, Mode: c.options.Mode, Prefixes: c.options.EnvPrefixes, Environ: os.Environ()})
	if fault != nil {
		return &flat.Error{Messages: []flat.Message{c.named(*fault)}}
	}
	if !maps.Equal(variables, c.mode.variables) { // what a rebuild keeps holds only for the same defines
		c.pack.Cache, c.workerCache = new(scope.Cache), new(scope.Cache)
	}
	c.mode.variables = variables
	object := c.metaEnv()
	c.mode.texts, c.pack.Define = textsOf(object), c.modeDefines(object)
	var err error
	c.analysis.Defines, err = analysis.ParseDefines(c.pack.Define)
	return err
}

func (c *config) modeDefines(metaEnv map[string]any) map[string]string {
	defines := map[string]string{nodeEnvKey: jsonText(c.nodeEnv()), "import.meta.hot": "undefined"}
	if _, isReplaced := c.mode.userDefines[metaEnvKey]; !isReplaced {
		defines[metaEnvKey], defines[metaEnvKey+".*"] = jsonText(metaEnv), "undefined"
	}
	maps.Copy(defines, c.mode.userDefines)
	return defines
}

// metaEnv returns the value of import.meta.env, with the keys that the user defines as JSON.
func (c *config) metaEnv() map[string]any {
	object := map[string]any{}
	for name, value := range c.mode.variables {
		object[name] = value
	}
	maps.Copy(object, map[string]any{"MODE": c.options.Mode, "PROD": c.isProduction(), "DEV": !c.isProduction(), "SSR": c.pack.Node, "BASE_URL": c.baseURL()})
	for name, text := range c.mode.userDefines {
		key, isKey := strings.CutPrefix(name, metaEnvKey+".")
		switch {
		case !isKey || strings.ContainsAny(key, ".*"):
		case json.Valid([]byte(text)):
			object[key] = json.RawMessage(text)
		default:
			delete(object, key)
		}
	}
	return object
}

// baseURL is the value of BASE_URL. Routers take that as the path of the page, which a bundle on its own does not know.
func (c *config) baseURL() string {
	if !c.site.hasPages && c.site.baseURL == relativeBase {
		return "/"
	}
	return c.site.baseURL
}

// textsOf gives each string as it is, and any other value as JSON.
func textsOf(object map[string]any) map[string]string {
	texts := make(map[string]string, len(object))
	for key, value := range object {
		text := jsonText(value)
		_ = json.Unmarshal([]byte(text), &text) // which fails for all but a string
		texts[key] = text
	}
	return texts
}

func jsonText(value any) string {
	text, _ := json.Marshal(value) // of strings, booleans and valid JSON
	return string(text)
}
