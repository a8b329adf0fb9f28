// Package discover answers the questions that browserify cannot while it looks for modules: what a
// text requires and imports, where a specifier leads, and which edges of the finished graph must change.
// npm/discovery/child.js asks them.
//
// Both sides write one JSON object a line. The first line in holds the Settings. Each further one is a
// question, whose answer has the same id; answers come in any order. An empty line ends the questions.
// A reply also lists the files that have been read since the last one, on which any later answer may depend.
// This is no public interface, since the package and the binary are of one version.
package discover

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/scope"
)

// Settings hold for one build.
type Settings struct {
	Resolve resolve.Options
	// Analysis is as package flat will have it, so that each text is analysed once. Define holds its
	// definitions, as KEY=VALUE.
	Analysis scope.Options
	Define   []string
	// CustomGlobals are the keys of browserify's option insertGlobalVars. With InsertGlobals, a module gets
	// even the globals that it could do without.
	CustomGlobals []string
	InsertGlobals bool
}

// question has one of its kinds set.
type question struct {
	ID       int
	Scan     *scanQuestion
	Resolve  *resolveQuestion
	Wrap     *wrapQuestion
	Redirect []resolve.Module
}

type server struct {
	Settings
	view      *disk.View
	resolvers map[string]*resolve.Resolver // by the name of a deps.Platform
	globals   []string                     // the variables that may be injected
	analyses  *scope.Cache

	mu   sync.Mutex
	read []string // the files that no reply has told of yet
}

// Serve answers the questions from in until an empty line, and reads no further. It leaves the
// analyses that it has made in the cache.
func Serve(in *bufio.Reader, out io.Writer, analyses *scope.Cache) error {
	line, err := readLine(in)
	if err != nil {
		return err
	}
	s, err := newServer(line, analyses)
	if err != nil {
		return err
	}
	lines := make(chan []byte, 1024) // so that the asker's pipe drains while the workers are busy
	var writing sync.Mutex
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for line := range lines {
				reply := s.reply(line)
				writing.Lock()
				_, _ = out.Write(reply) // an asker that has gone has closed the input too
				writing.Unlock()
			}
		})
	}
	for line, err = readLine(in); len(line) > 0; line, err = readLine(in) {
		lines <- line
	}
	close(lines)
	workers.Wait()
	return err
}

func readLine(in *bufio.Reader) ([]byte, error) {
	line, err := in.ReadBytes('\n')
	if err != nil {
		return nil, fmt.Errorf("the plugin's questions were cut short: %w", err)
	}
	return bytes.TrimSpace(line), nil
}

func newServer(settings []byte, analyses *scope.Cache) (*server, error) {
	s := &server{view: new(disk.View), resolvers: map[string]*resolve.Resolver{}, analyses: analyses}
	s.view.OnRead = func(path string) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.read = append(s.read, path)
	}
	if err := json.Unmarshal(settings, &s.Settings); err != nil {
		return nil, fmt.Errorf("cannot read the plugin's settings: %w", err)
	}
	for _, global := range slices.Concat(analysis.NodeGlobals[:], s.CustomGlobals) {
		variable, _, _ := strings.Cut(global, ".")
		s.globals = append(s.globals, variable)
	}
	s.Analysis.Define = map[string]string{}
	for _, pair := range s.Define {
		key, value, _ := strings.Cut(pair, "=")
		s.Analysis.Define[key] = value
	}
	if _, err := analyses.Analyze("", s.Analysis); err != nil { // or each file would be blamed for Define
		return nil, err
	}
	for _, p := range []string{"browserify", "browser", "node"} {
		s.resolvers[p] = resolve.New(s.view, s.Resolve.OnPlatform(p))
	}
	return s, nil
}

// reply returns the line that answers a line.
func (s *server) reply(line []byte) []byte {
	var q question
	var r struct {
		ID     int      `json:"id"`
		Answer any      `json:"answer"`
		Error  string   `json:"error,omitempty"`
		Read   []string `json:"read,omitempty"`
	}
	err := json.Unmarshal(line, &q)
	if err == nil {
		r.Answer, err = s.answer(q)
	}
	if err != nil {
		r.Error = err.Error()
	}
	s.mu.Lock()
	r.ID, r.Read, s.read = q.ID, s.read, nil
	s.mu.Unlock()
	text, _ := json.Marshal(r) // answers hold only strings, numbers and booleans
	return append(text, '\n')
}

func (s *server) answer(q question) (any, error) {
	switch {
	case q.Scan != nil && s.resolvers[q.Scan.Platform] != nil:
		return s.scan(*q.Scan), nil
	case q.Resolve != nil && s.resolvers[q.Resolve.Platform] != nil:
		return s.resolve(*q.Resolve), nil
	case q.Wrap != nil:
		return s.wrap(*q.Wrap)
	case q.Redirect != nil:
		return resolve.Redirects(q.Redirect, true), nil
	}
	return nil, errors.New("the question is of no known kind")
}
