package flat

import "errors"

// PackBundle flattens the browserify bundles in text, which was read from the file called name.
func PackBundle(name, text string, options Options) (*Result, error) {
	return nil, errors.New("packing is not implemented yet")
}
