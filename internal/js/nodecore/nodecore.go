// Package nodecore lists the modules that are built into Node.js.
package nodecore

import (
	"slices"
	"strings"
)

// Prefix marks a specifier as built in. Some modules, such as node:test, have no name without it.
const Prefix = "node:"

// names is require("module").builtinModules of Node.js 20. Later modules all need the prefix.
var names = strings.Fields(`_http_agent _http_client _http_common _http_incoming _http_outgoing _http_server
	_stream_duplex _stream_passthrough _stream_readable _stream_transform _stream_wrap _stream_writable
	_tls_common _tls_wrap assert assert/strict async_hooks buffer child_process cluster console constants crypto
	dgram diagnostics_channel dns dns/promises domain events fs fs/promises http http2 https inspector
	inspector/promises module net os path path/posix path/win32 perf_hooks process punycode querystring readline
	readline/promises repl stream stream/consumers stream/promises stream/web string_decoder sys timers
	timers/promises tls trace_events tty url util util/types v8 vm wasi worker_threads zlib`)

// Has reports whether Node.js takes the specifier for one of its own modules.
func Has(specifier string) bool {
	return strings.HasPrefix(specifier, Prefix) || slices.Contains(names, specifier)
}
