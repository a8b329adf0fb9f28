package externals

import (
	"fmt"
	"strings"
)

// String returns the printed form: a line for each helper, import, export and warning.
func (l *Needs) String() string {
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	for _, helper := range []struct {
		name   string
		needed bool
	}{
		{"factory", l.Helpers.Factory}, {"factory passes require", l.Helpers.PassesRequire}, {"require by id", l.Helpers.RequireByID},
		{"own require", l.Helpers.OwnRequire}, {"global alias", l.Helpers.GlobalAlias}, {"ES factory", l.Helpers.ESFactory},
		{"scheduler", l.Helpers.Scheduler},
	} {
		if helper.needed {
			line("helper %s", helper.name)
		}
	}
	for _, name := range l.Helpers.Undefined {
		line("undefined %s", name)
	}
	for _, body := range l.Helpers.Bodies {
		if body.Outside {
			line("body of %s, outside", l.code.Label(body.Module))
		} else {
			line("body of %s, shared", l.code.Label(body.Module))
		}
	}
	for _, statement := range l.Imports {
		switch {
		case statement.External == nil:
			line("import %q, as declared", statement.Specifier)
		case statement.External.WantsDefault:
			line("import %q, with its default", statement.Specifier)
		default:
			line("import %q", statement.Specifier)
		}
	}
	for _, export := range l.Exports.Declared {
		line("export %q, the variable %s", export.Name, l.code.Describe(export.Symbol))
	}
	for _, export := range l.Exports.Values {
		line("export %q, the module %s", export.Name, l.code.Label(l.code.Owner(export.Symbol)))
	}
	for _, name := range l.Exports.Properties {
		line("export %q, a property", name)
	}
	if l.Exports.Default {
		line("export default")
	}
	for _, warning := range l.Warnings {
		line("warning in %s: %s", l.code.Label(warning.Module), warning.Text)
	}
	return text.String()
}
