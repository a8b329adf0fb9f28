// Packflat bundles ES modules and CommonJS into one flat scope. Run "packflat --help" for its usage.
package main

import (
	"os"

	"github.com/packflat/packflat/internal/driver/cli"
)

func main() {
	os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
