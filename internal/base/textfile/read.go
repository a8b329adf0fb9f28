package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
)

// MaxSize is the largest input, in bytes. It keeps offsets within 32 bits.
const MaxSize = 1 << 30

// ErrTooLarge is the error for more than that.
var ErrTooLarge = fmt.Errorf("the input is larger than the limit of %d MiB", MaxSize>>20)

// ReadAll reads r to its end, and refuses more than MaxSize bytes.
func ReadAll(r io.Reader) ([]byte, error) {
	var data []byte
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > MaxSize {
				return nil, ErrTooLarge
			}
			// Asking for one byte more shows that the file has ended, with no second buffer.
			data = make([]byte, info.Size()+1)
			n, err := io.ReadFull(file, data)
			if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
				return data[:n:n], nil
			} else if err != nil {
				return nil, err
			}
		}
	}
	data, err := io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(data), r), MaxSize+1))
	if len(data) > MaxSize {
		return nil, ErrTooLarge
	}
	return data, err
}
