// Package cli is the packflat command: flags, files, messages and exit codes.
//
// Each command has a file of its own, which calls register from an init function. A command declares
// its flags and returns an error; Run prints the error and chooses the exit code. Commands that pack
// share their flags through addPackFlags and addOutputFlags.
package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/flat"
)

// version is a variable so that a release can set it with -ldflags -X.
var version = "0.1.0"

const (
	exitOK       = 0
	exitBadInput = 1
	exitBadUsage = 2
)

// command is one way to run packflat.
type command struct {
	name     string // empty for the main command
	operands string // what follows "[flags]" in the usage line
	summary  string // one line, for the list of commands
	about    string // the paragraphs that open its help
	examples string // command lines, each indented by two spaces; the commonest first
	common   string // the flags that --help lists, if not all
	// setup declares the command's flags, and returns what to run once they have been parsed.
	setup func(flags *pflag.FlagSet) runFunc
}

// runFunc runs a command on the arguments that are not flags.
type runFunc func(c *console, args []string) error

var commands = map[string]command{}

func register(cmd command) { commands[cmd.name] = cmd }

// usageErrorf returns an error that ends the process with the exit code for bad usage.
func usageErrorf(format string, args ...any) error {
	return &flat.OptionError{Text: fmt.Sprintf(format, args...)}
}

// Run runs packflat with the arguments after the program's name, and returns the exit code.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	c := &console{stdin: stdin, stdout: stdout, stderr: stderr, signals: handleSignals()}
	defer c.signals.stop()
	applyMemoryLimit()
	args, err := c.expandArguments(args)
	c.jsonMessages = asksForJSON(args)
	if err != nil {
		c.printError(err)
		return exitBadUsage
	}
	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	cmd := commands[""]
	if len(args) > 0 && isCommand(args[0]) {
		cmd, args = commands[args[0]], args[1:]
	} else if slices.Contains(args, bundleFlag) && !slices.ContainsFunc(args, isCommand) {
		cmd = commands["build"]
	}

	flags := pflag.NewFlagSet(cmd.title(), pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	flags.SetNormalizeFunc(ourName)
	err = cmd.run(c, flags, args)
	if err == nil {
		return exitOK
	}
	if errors.Is(err, errNoInput) && !c.jsonMessages {
		c.printText(cmd.help(flags, false))
		return exitBadUsage
	}
	c.printError(err)
	if _, ok := errors.AsType[*flat.OptionError](err); !ok {
		return exitBadInput
	}
	if !c.jsonMessages {
		c.printText(fmt.Sprintf("Run %q for usage.\n", cmd.title()+" --help"))
	}
	return exitBadUsage
}

func isCommand(name string) bool { return commands[name].name != "" }

// asksForJSON looks ahead for --messages json, which also applies to a mistake in an earlier flag.
func asksForJSON(args []string) bool {
	for i, arg := range args {
		if arg == "--messages=json" || arg == "json" && i > 0 && args[i-1] == "--messages" {
			return true
		}
	}
	return false
}

func (cmd command) run(c *console, flags *pflag.FlagSet, args []string) error {
	run := cmd.setup(flags)
	messages := addChoice(flags, "messages", "write errors and warnings as `KIND`: text or json", "text", "json")
	showVersion := flags.BoolP("version", "v", false, "print the version")
	showHelp := flags.BoolP("help", "h", false, "print this help")
	showAll := flags.Bool("help-all", false, "print the help with every flag")
	if err := checkCommand(args); err != nil && cmd.name == "" {
		return err
	}
	args, err := checkFlagValues(flags, respell(flags, args))
	if err != nil {
		return err
	}
	if err := flags.Parse(args); err != nil {
		return explainFlagError(err, flags)
	}
	if err := checkSwitches(flags, args); err != nil {
		return err
	}
	// To watchify, -v asks for the line after each build, which --watch always prints.
	meansVerbose := flags.Changed("watch") && !slices.Contains(args, "--version")
	c.jsonMessages = *messages == "json"
	switch {
	case *showHelp || *showAll:
		return c.writeOutput("", []byte(cmd.help(flags, *showAll)))
	case *showVersion && !meansVerbose:
		return c.writeOutput("", []byte(version+"\n"))
	}
	return run(c, flags.Args())
}

func (cmd command) title() string { return strings.TrimSpace("packflat " + cmd.name) }

// choice is a flag that takes one of a few words.
type choice struct {
	value   string
	allowed []string
}

// addChoice declares a flag whose default is the first of the allowed words.
func addChoice(flags *pflag.FlagSet, name, usage string, allowed ...string) *string {
	c := &choice{allowed[0], allowed}
	flags.Var(c, name, usage)
	return &c.value
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return "string" }

func (c *choice) Set(value string) error {
	if !slices.Contains(c.allowed, value) {
		last := len(c.allowed) - 1
		return fmt.Errorf("use %s or %s", strings.Join(c.allowed[:last], ", "), c.allowed[last])
	}
	c.value = value
	return nil
}
