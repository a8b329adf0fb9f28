package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/atomicfile"
	"github.com/packflat/packflat/internal/base/cleanup"
)

// runWatch builds after each change until it is interrupted. Only a mistake in the flags ends it early.
func (b *buildCommand) runWatch(c *console, args []string) error {
	session := &watchSession{buildCommand: b, console: c, args: args}
	if err := session.start(); err != nil {
		return err
	}
	c.signals.onInterrupt(func() {
		cleanup.Run()
		os.Exit(exitOK)
	})
	tuneForRebuilds()
	for {
		err := session.update()
		if _, badUsage := errors.AsType[*flat.OptionError](err); badUsage {
			return err
		}
		collectBetweenBuilds()
		if inputsChanged := session.wait(); inputsChanged {
			session.result = nil
		}
	}
}

const (
	checkInterval = 250 * time.Millisecond // for what is no input of the build: the outputs and the folders
	retryPause    = time.Second
)

// watchSession is the state of one build --watch.
type watchSession struct {
	*buildCommand
	console *console
	args    []string

	workingFolder, baseDir *namedFolder
	builder                *deps.Builder // nil while one of those is missing
	result                 *buildResult  // of the last build; nil if that has failed or is out of date
	own                    ownFiles
	// retriedError is the message of an error that may pass with no change to the inputs, such as a full disk.
	retriedError string
}

func (s *watchSession) start() (err error) {
	s.own = ownFiles{}
	if s.workingFolder, err = newNamedFolder("."); err != nil {
		return err
	}
	if s.baseDir, err = newNamedFolder(s.output.pack.plain.BaseDir); err != nil {
		return err
	}
	s.builder, err = s.newBuilder(s.console, s.args)
	return err
}

func (s *watchSession) hasMoved() bool { return s.workingFolder.isReplaced() || s.baseDir.isReplaced() }

// update brings the outputs up to date, and prints how that went.
func (s *watchSession) update() error {
	start := time.Now()
	if s.builder == nil || s.hasMoved() {
		if err := s.startAnew(); err != nil {
			return s.retryAfter(err)
		}
	}
	isNew := s.result == nil
	if isNew {
		var err error
		s.retriedError = ""
		if s.result, err = s.build(context.Background(), s.console, s.builder); err != nil {
			return s.report(s.end(s.console, s.builder, nil, err))
		}
	}
	if s.hasMoved() { // during the build, whose result belongs in neither folder
		return nil
	}
	if err := s.write(s.console, s.builder, s.result); err != nil {
		if isNew {
			err = s.end(s.console, s.builder, s.result, err)
		}
		return s.retryAfter(err)
	}
	if s.output.outdir.isWanted() {
		s.own.add(s.result)
		s.own.removeStale(s.builder, s.result)
	}
	s.retriedError = ""
	if isNew {
		if err := s.end(s.console, s.builder, s.result, nil); err != nil {
			return s.report(err)
		}
	}
	status := fmt.Sprintf("%s, %d bytes, %d ms", counted(len(s.result.graph.Rows), "module"), s.result.size, time.Since(start).Milliseconds())
	s.console.printStatus(cmp.Or(s.output.outfile, s.output.outdir.path), status)
	return nil
}

// startAnew makes the builder that a new process would have, in the folders that now have the names.
func (s *watchSession) startAnew() (err error) {
	s.builder, s.result, s.own = nil, nil, ownFiles{}
	s.baseDir.refresh()
	if err := s.workingFolder.enter(); err != nil {
		return err
	}
	s.builder, err = s.newBuilder(s.console, s.args)
	return err
}

// retryAfter reports an error after which update is tried again, unless it is the same as at the last try.
func (s *watchSession) retryAfter(err error) error {
	if err.Error() == s.retriedError {
		return err
	}
	s.retriedError = err.Error()
	return s.report(err)
}

func (s *watchSession) report(err error) error {
	if _, badUsage := errors.AsType[*flat.OptionError](err); !badUsage { // which Run prints
		s.console.printError(err)
	}
	return err
}

// wait returns once there is reason to update.
func (s *watchSession) wait() (inputsChanged bool) {
	ctx, cancel := context.WithCancel(context.Background())
	var checking sync.WaitGroup
	defer checking.Wait()
	defer cancel()
	checking.Go(func() {
		defer cancel()
		for start := time.Now(); !s.isDue(time.Since(start)); {
			select {
			case <-time.After(checkInterval):
			case <-ctx.Done():
				return
			}
		}
	})
	if s.builder == nil {
		<-ctx.Done()
		return false
	}
	return s.builder.Wait(ctx, time.Duration(s.poll)) == nil || s.builder.Stale()
}

func (s *watchSession) isDue(waited time.Duration) bool {
	switch {
	case s.hasMoved():
		return true
	case s.retriedError != "":
		return waited >= retryPause
	}
	return s.result != nil && slices.ContainsFunc(s.result.files, func(file atomicfile.File) bool {
		_, err := os.Stat(file.Path)
		return file.Stream == nil && err != nil
	})
}

// printStatus writes a line that is neither an error nor a warning.
func (c *console) printStatus(file, text string) {
	if message := (flat.Message{File: file, Text: text}); c.jsonMessages {
		c.printMessages("info", []flat.Message{message})
	} else {
		c.printText(escapeControls(message.String()) + "\n")
	}
}

// interval is a flag that takes a duration, or milliseconds as watchify's --poll does.
type interval time.Duration

func (i *interval) Type() string { return "duration" }

func (i *interval) String() string {
	if *i == 0 {
		return "0"
	}
	return time.Duration(*i).String()
}

func (i *interval) Set(value string) error {
	if _, err := strconv.Atoi(value); err == nil {
		value += "ms"
	}
	d, err := time.ParseDuration(value)
	if err != nil || d <= 0 {
		return errors.New("use a time such as 500ms or 2s")
	}
	*i = interval(d)
	return nil
}
