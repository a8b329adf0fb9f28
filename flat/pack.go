// Package flat packs CommonJS modules into one flat scope.
package flat

import "errors"

// Pack turns rows into a bundle.
func Pack(rows []Row, options Options) (*Result, error) {
	return nil, errors.New("packing is not implemented yet")
}
