package cli

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"sync"
	"time"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/serve"
)

func init() {
	register(command{
		name:     "serve",
		operands: "[ROOT]",
		summary:  "serve a folder for development, and reload its pages after an edit",
		about: `
Serves the folder ROOT, by default the working directory, for development.

If ROOT has an index.html, its pages are built in the mode development, the folder public is
served at /, and a route such as /about gets index.html. An open page reloads after an edit,
swaps a changed style sheet in place, and shows build errors.

  GET  /app.js              that entry, bundled with a source map and the flags given here
  GET  /app.js?raw          that script as it is
  GET  /-/standalone/NAME   a package that is installed under ROOT, as a UMD bundle
  GET  /-/esm/NAME          the same, as an ES module
  POST /-/pack              the rows or the browserify bundle in the body, flattened

Other files are served as they are, except for dotfiles and what lies outside ROOT.
"npx packflat serve" also reads packflat.config.js; --config FILE and --no-config change that.`,
		examples: `
  packflat serve
  packflat serve --proxy /api=http://localhost:3000
  packflat serve site --port 3000 --mode staging
  packflat serve --host 0.0.0.0 --allow-host devbox.local`,
		common: "port host proxy mode raw",
		setup:  setupServe,
	})
}

const shutdownGrace = 5 * time.Second

func setupServe(flags *pflag.FlagSet) runFunc {
	host := flags.String("host", "127.0.0.1", "listen on `ADDRESS`")
	port := flags.Uint16("port", 8080, "listen on `PORT`; 0 takes a free one")
	hosts := flags.StringArray("allow-host", nil, "also answer requests for the host `NAME`")
	raw := flags.StringArray("raw", nil, "serve the scripts that match `GLOB`, a path from ROOT, as they are")
	proxies := flags.StringArray("proxy", nil, "pass the requests below a path to a back end, as `PATH=URL`")
	pack, graph, nodeOnly := addPackFlags(flags), addGraphFlags(flags), addNodeOnlyFlags(flags)
	flags.Lookup("basedir").Usage = "name files relative to `DIR` (default: ROOT)"
	flags.Lookup("mode").Usage = "set NODE_ENV and import.meta.env for the mode `NAME` (a page's default: development)"
	flags.Lookup("debug").Usage = "give the bundles under /-/ a source map too"
	return func(c *console, args []string) error {
		switch {
		case nodeOnly.words != nil:
			return usageErrorf(`transforms and plugins in JavaScript need Node.js. Use -c with a command, or "watchify -p packflat"`)
		case len(args) > 1:
			return usageErrorf("expected one folder, but got %q and %q", args[0], args[1])
		case *host == "":
			return usageErrorf("--host is empty; 0.0.0.0 stands for every address")
		}
		root := append(args, ".")[0]
		options := serve.Options{Hosts: append(*hosts, *host), Raw: *raw}
		var err error
		if options.Proxy, err = pairs("--proxy", "PATH=URL", *proxies); err != nil {
			return err
		}
		if options.Deps, err = graph.options(); err != nil {
			return err
		}
		if options.Pack, err = pack.options(); err != nil {
			return err
		}
		if !flags.Changed("format") { // each kind of request has a default of its own
			options.Pack.Format = ""
		}
		if flags.Changed("basedir") {
			options.Deps.BaseDir = options.Pack.BaseDir
		}
		options.EntryMap = pack.mapOptions()
		options.Log = func(warnings []flat.Message, err error) {
			if c.printWarnings(warnings); err != nil {
				c.printError(err)
			}
		}
		if err := c.servePlugins(&options); err != nil {
			return err
		}
		handler, err := serve.New(root, options)
		if err != nil {
			return err
		}
		defer handler.Close()
		workingFolder, err := newNamedFolder(".")
		if err != nil {
			return err
		}
		tuneForRebuilds()
		return listen(c, net.JoinHostPort(*host, strconv.Itoa(int(*port))), root, inFolder(workingFolder, handler), handler.CloseStreams)
	}
}

// inFolder keeps the process in the folder of that name, where commands run and relative paths start.
func inFolder(folder *namedFolder, handler http.Handler) http.Handler {
	var entering sync.Mutex
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		entering.Lock()
		if folder.isReplaced() {
			_ = folder.enter() // the root may be elsewhere, and if it is not, the answer says that the file is missing
		}
		entering.Unlock()
		handler.ServeHTTP(w, r)
	})
}

// listen serves until an interrupt, and then lets the requests under way finish.
func listen(c *console, address, root string, handler http.Handler, closeStreams func()) error {
	ctx, interrupt := context.WithCancel(context.Background())
	defer interrupt()
	c.signals.onInterrupt(interrupt)
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return fmt.Errorf("%w; --host and --port choose another address", err)
	}
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       time.Minute,
		WriteTimeout:      5 * time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	server.RegisterOnShutdown(closeStreams)
	c.printStatus("", fmt.Sprintf("serving %s at http://%s/", root, listener.Addr()))
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.Background(), shutdownGrace)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close()
	}
	return nil
}
