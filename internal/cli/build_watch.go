package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
)

// interruptEcho is how long after an interrupt another is taken for the same one. A terminal sends Ctrl-C
// to every process of the job, and wrappers such as npm's pass theirs on as well.
const interruptEcho = 250 * time.Millisecond

// untilInterrupted returns a context that ends at the first interrupt. A second one ends the process.
func untilInterrupted() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(interruptEcho, stop) })
	return ctx
}

// runWatch builds after each change until it is interrupted. Only a mistake in the flags ends it early.
func (b *buildCommand) runWatch(c *console, builder *deps.Builder) error {
	ctx := untilInterrupted()
	tuneForRebuilds()
	for {
		start := time.Now()
		modules, size, err := b.runOnce(ctx, c, builder)
		_, badUsage := errors.AsType[*flat.OptionError](err)
		switch {
		case ctx.Err() != nil:
			return nil
		case badUsage:
			return err
		case err != nil:
			c.printError(err)
		default:
			noun := "modules"
			if modules == 1 {
				noun = "module"
			}
			c.printStatus(b.output.outfile, fmt.Sprintf("%d %s, %d bytes, %d ms", modules, noun, size, time.Since(start).Milliseconds()))
		}
		collectBetweenBuilds()
		if builder.Wait(ctx, time.Duration(b.poll)) != nil {
			return nil
		}
	}
}

// printStatus writes a line that is neither an error nor a warning.
func (c *console) printStatus(file, text string) {
	if message := (flat.Message{File: file, Text: text}); c.jsonMessages {
		c.printMessages("info", []flat.Message{message})
	} else {
		c.printText(harmless(message.String()) + "\n")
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
