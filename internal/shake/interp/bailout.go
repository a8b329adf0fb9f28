package interp

import "github.com/packflat/packflat/internal/shake/model"

// Place is an offset in a module's text.
type Place struct{ Module, Offset int32 }

// Bailout says why a part could not be run.
type Bailout struct {
	// Why completes a sentence that starts with "it", as in "it uses the global `document`".
	Why string
	// At may be in a function that the part has called.
	At Place
	// Escaped is the object whose escape is the cause, if that is so.
	Escaped *model.Object
}

// bailOut ends the run of a part, by a panic that transaction.attempt recovers. It has a result so that it can
// stand where a value is needed.
func bailOut(why string) model.Value { panic(&Bailout{Why: why}) }

func bailOutIf(condition bool, why string) {
	if condition {
		bailOut(why)
	}
}

func bailOutIfEscaped(o *model.Object) {
	if o.Escaped() {
		panic(&Bailout{Why: "uses an object that has escaped", Escaped: o})
	}
}

// Causes that several rules share.
const (
	deletesProperty = "deletes a property"
	wouldThrow      = "could throw"
	notModelled     = "uses a built-in in a way that is not modelled"
	unknownSyntax   = "has syntax that is not interpreted"
	unknownObject   = "uses a value that is not known as an object"
	tooMuchWork     = "takes too many steps"
)

func quoteKey(key string) string {
	if model.IsSymbolKey(key) {
		return "a symbol"
	}
	return "`" + key + "`"
}
