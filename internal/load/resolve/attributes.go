package resolve

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Attributes are what follows "with" in an import.
type Attributes struct {
	Type    string // the value of "type"
	Unknown string // the key of any other
}

// AttributesOf returns the attributes of an import that has these keys, and this value for "type".
func AttributesOf(keys []string, typeValue string) Attributes {
	a := Attributes{Type: typeValue}
	if other := slices.IndexFunc(keys, func(key string) bool { return key != "type" }); other >= 0 {
		a.Unknown = keys[other]
	}
	return a
}

// Check refuses the attributes that Node.js refuses, on an import that leads to file.
func (a Attributes) Check(file string) error {
	switch {
	case a.Unknown != "":
		return fmt.Errorf(`the attribute %q is not supported; only "type" is`, a.Unknown)
	case a.Type != "" && a.Type != "json":
		return fmt.Errorf(`the type %q is not supported; only "json" is`, a.Type)
	case a.Type == "json" && !strings.HasSuffix(file, ".json"):
		return errors.New(`it is imported with the type "json", but is no .json file`)
	}
	return nil
}
