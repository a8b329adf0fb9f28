package minify

import (
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/traced"
)

// markers are the texts that guards and cuts add. Each has a name in it that the input lacks, and
// esbuild prints each as it is written here, so they are found again by searching.
type markers struct {
	stem string // what each of those names starts with

	// A pin is a direct eval. In the scopes around one, esbuild renames, inlines and drops no
	// declaration. The three forms are a statement, a class member and the end of an expression.
	pinStatement, pinMember, pinSuffix string
	// keep makes a property read of an expression, which esbuild neither drops nor sees through.
	keep string
	// zero is a 0 that esbuild does not know to be one.
	zero string
	// pattern is one more parameter, which declares nothing.
	pattern string
	// hide goes before the name of a global, of which esbuild then knows nothing. Naming takes it off.
	hide string
	// open and shut go around a run, and around its place in the shell. open is a pin too.
	open, shut string
}

func newMarkers(code string) *markers {
	stem := "$pf$"
	for strings.Contains(code, stem) {
		stem = "$p" + stem[1:]
	}
	pin := stem + "pin"
	return &markers{
		stem:         stem,
		pinStatement: "function " + pin + "(){eval()}", pinMember: "[eval(" + pin + ")](){}", pinSuffix: "[eval(" + pin + ")]",
		keep: "." + stem + "keep", zero: stem + "zero", hide: stem + "_", pattern: ",{" + stem + "pattern:{}}",
		open: "function " + stem + "open(){eval()}", shut: "function " + stem + "shut(){}",
	}
}

// unhidden returns a name as it was before it was hidden.
func (m *markers) unhidden(name string) string {
	if _, was, isHidden := strings.Cut(name, m.hide); isHidden {
		return was
	}
	return name
}

// disguise returns a pin that says that the generator after it is really a plain function. It is a
// declaration, as esbuild drops any other statement after a return. Those of one block need different numbers.
func (m *markers) disguise(number int) string {
	return "function*" + m.stem + "plain" + strconv.Itoa(number) + "(){eval()}"
}

// strip takes the guards out of minified text, all but hide.
func (m *markers) strip(text traced.Text) traced.Text {
	var edits []traced.Edit
	for at := 0; ; at += len(m.stem) {
		next := strings.Index(text.Code[at:], m.stem)
		if next < 0 {
			return text.Edited(edits)
		}
		if at += next; strings.HasPrefix(text.Code[at:], m.hide) {
			continue
		}
		for _, form := range m.formsAt(text.Code[at:]) {
			if start := at - strings.Index(form.marker, m.stem); start >= 0 && strings.HasPrefix(text.Code[start:], form.marker) {
				edits = append(edits, traced.Edit{Start: int32(start), End: int32(start + len(form.marker)), Text: form.becomes})
				break
			}
		}
	}
}

type form struct{ marker, becomes string }

// formsAt returns what a marker may look like, if text starts with its name.
func (m *markers) formsAt(text string) []form {
	// esbuild empties the functions in code that cannot run.
	andEmptied := func(f form) []form { return []form{f, {strings.Replace(f.marker, "{eval()}", "{}", 1), f.becomes}} }
	if rest, isDisguise := strings.CutPrefix(text, m.stem+"plain"); isDisguise {
		digits, _, _ := strings.Cut(rest, "(")
		number, _ := strconv.Atoi(digits)
		return andEmptied(form{m.disguise(number) + "function*", "function "})
	}
	return append(andEmptied(form{m.pinStatement, ""}), form{m.pinMember, ""}, form{m.pinSuffix, ""}, form{m.keep, ""}, form{m.zero, "0"}, form{m.pattern, ""})
}
