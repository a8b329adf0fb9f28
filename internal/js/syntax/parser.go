package syntax

import (
	"slices"
	"sync"
)

// Options say how to read a source.
type Options struct {
	// Module allows import and export, import.meta and top-level await. The source is still sloppy
	// unless it has a directive or an import or export declaration.
	Module bool
	// ESModule reads a true ES module instead of a wrapper's body: it is strict, "await" is reserved,
	// and "return" and "new.target" need a function.
	ESModule bool
	// IgnoreAnnotations sets no Pure flag.
	IgnoreAnnotations bool

	// AnyHeight leaves out the check of MaxHeight, for a text that is made of modules which have passed it.
	AnyHeight bool

	Tokens bool // fill Tree.Tokens
	Strict bool // the code is strict from outside
	// Skim passes over the bodies of what look like the functions in a browserify bundle's table, and
	// leaves their Blocks empty. Where such a body ends is a guess until it has been parsed on its own.
	Skim bool
}

// Parser parses one source at a time and reuses its memory for the next. The zero value is ready.
type Parser struct {
	src     string
	tok     token // the first token that is not yet consumed
	prevEnd int32 // where the token before it ends
	depth   int32
	nodes   []Node
	options Options
	dialect Dialect
	fn      function
	names   nameTable
	tree    Tree

	goal         goal
	awaitEnd     int32 // the end of the last "await" that was read as an identifier
	newCallee    int32 // where the callee of the last "new" starts
	skimFailures int
	labelRun     *labelRun
	coverChecks  []coverCheck
	privateUses  map[Name][]int32 // where private names are used that no class has declared yet

	startsSuffix [256]bool // by token kind
	extras       Extras
	guesses      guesses
}

var parsers = sync.Pool{New: func() any { return new(Parser) }}

// BorrowParser returns one that has the memory of earlier users. All steps share those, since each in its turn
// parses the largest texts.
func BorrowParser() *Parser { return parsers.Get().(*Parser) }

// Release ends the use of a borrowed parser, and of its last tree.
func (p *Parser) Release() { parsers.Put(p) }

func (o Options) allowsModuleSyntax() bool { return o.Module || o.ESModule }

// goal is the goal symbol that a source is parsed as. With Options.Module, that may change as it is read.
type goal uint8

const (
	goalScript      goal = iota
	goalAsyncScript      // a script with top-level await
	goalModule           // it is an ES module, or has an import or export declaration
)

// restartAsModule is the panic for an import or export that follows code which was read as sloppy.
type restartAsModule struct{}

// Parse parses source as the body of a function(require, module, exports), or as an ES module.
// The error is an *Error.
//
// The Tree and its slices are valid until the next call. The strings in Names stay valid.
func (p *Parser) Parse(source string, o Options) (*Tree, error) {
	if len(source) > MaxSourceSize {
		return nil, errTooLarge()
	}
	p.src, p.options, p.dialect, p.startsSuffix = source, o, Dialect{}, startsSuffix
	var err *Error
	switch {
	case o.ESModule:
		err = p.attempt(goalModule)
	case o.Module:
		err = p.parseAsyncScript()
	default:
		err = p.parseScript()
	}
	if err != nil {
		return nil, err
	}
	return &p.tree, nil
}

// Detach is like Tree.Clone for the last tree, but leaves its nodes where they are. The next trees follow
// them in a large block of memory, which stays in use as long as any of them does.
func (p *Parser) Detach() *Tree {
	const block, least = 128 << 10, 24 << 10
	nodes := p.tree.Nodes
	p.tree.Nodes, p.nodes = nil, nodes[len(nodes):]
	if cap(p.nodes) < least && len(nodes) > least/16 {
		p.nodes = make([]Node, 0, block)
	}
	t := p.tree.Clone()
	t.Nodes = slices.Clip(nodes)
	return t
}

// parseAsyncScript reads a top-level "await" as a name only if it cannot be the operator:
//
//	var await = require('asyncawait/await')
func (p *Parser) parseAsyncScript() *Error {
	err := p.attempt(goalAsyncScript)
	if err == nil || p.goal != goalAsyncScript || !p.tree.HasTopLevelAwait() {
		return err
	}
	second := p.attempt(goalScript)
	if second == nil || second.Offset > err.Offset {
		return second
	}
	return err
}

// parseScript blames a fault on a top-level "await" if an ES module does not have that fault:
//
//	await []
func (p *Parser) parseScript() *Error {
	err := p.attempt(goalScript)
	await := p.tree.LastAwait.Start
	followsAwait := err != nil && p.tree.HasTopLevelAwait() && err.Offset > int(await)
	if !followsAwait || err.ModuleSyntax {
		return err
	}
	p.options.ESModule = true
	second := p.attempt(goalModule)
	if second == nil || second.Offset > err.Offset {
		return moduleSyntaxError(await, `top-level "await"`)
	}
	return err
}

func (p *Parser) attempt(g goal) (err *Error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Error:
			err = cause
		case restartAsModule:
			err = p.attempt(goalModule)
		default:
			panic(cause)
		}
	}()
	p.reset(g)
	root := p.program()
	p.tree.Nodes, p.tree.Names, p.tree.Root = p.nodes, p.names.names, root
	p.checkCovers()
	if !p.dialect.Types {
		p.checkPrivateUses()
	}
	p.checkHeight()
	if p.options.ESModule {
		p.checkExports()
	}
	return nil
}

func (p *Parser) reset(g goal) {
	// A large source gets room for a sample only. From that, grow can tell how dense it is.
	const bytesPerNode, sampleNodes = 5, 16 << 10
	if expected := min(len(p.src)/bytesPerNode+16, sampleNodes); cap(p.nodes) < expected {
		p.nodes = make([]Node, 0, max(expected, 2*cap(p.nodes)))
	}
	p.nodes = append(p.nodes[:0], Node{})
	p.names.reset()
	t := &p.tree
	*t = Tree{
		Source: p.src, Licences: t.Licences[:0], MapComments: t.MapComments[:0],
		HTMLComments: t.HTMLComments[:0], Tokens: t.Tokens[:0],
	}
	p.goal, p.depth, p.awaitEnd, p.newCallee = g, 0, -1, -1
	p.labelRun, p.coverChecks, p.privateUses = nil, p.coverChecks[:0], nil
	p.skimFailures = 0
	if p.dialect != (Dialect{}) {
		p.resetDialect()
	}
	p.fn = function{context: inTopLevel}
	if g != goalScript {
		p.fn.context |= inAsync
	}
	if p.options.ESModule {
		p.fn.context |= inModuleScope
	}
	if g == goalModule || p.options.Strict {
		p.fn.context |= inStrict
	}
	p.tok = token{}
	p.next()
	t.Tokens = t.Tokens[:0]
}

func (p *Parser) program() Ref {
	var body list
	flags := p.directives(&body)
	for first := true; p.tok.kind != tEOF; first = false {
		if p.dialect != (Dialect{}) {
			p.push(&body, p.dialectItem())
		} else if p.atModuleDeclaration() {
			p.becomeModule(first && body.head == 0)
			p.push(&body, p.moduleDeclaration())
		} else {
			p.push(&body, p.statement(inList))
		}
	}
	if p.is(inStrict) {
		flags |= Strict
	}
	if p.goal == goalModule && len(p.tree.HTMLComments) > 0 {
		p.fail(p.tree.HTMLComments[0].Start, "HTML comments are not allowed in an ES module")
	}
	p.prevEnd = int32(len(p.src))
	return p.flag(p.add(Program, 0, body.head, 0, 0), flags)
}

// add appends a node that ends with the last consumed token.
func (p *Parser) add(kind Kind, start int32, a, b, c Ref) Ref {
	r := len(p.nodes)
	if r == cap(p.nodes) {
		p.grow()
	}
	p.nodes = p.nodes[:r+1]
	n := &p.nodes[r]
	n.Kind, n.Op, n.Flags, n.Start, n.End = kind, OpNone, 0, start, p.prevEnd
	n.A, n.B, n.C, n.Next, n.Name = a, b, c, 0, NoName
	return Ref(r)
}

// grow makes room for the nodes of the rest of the source, if that is as dense as what has been read.
func (p *Parser) grow() {
	have := int64(len(p.nodes))
	expected := have * int64(len(p.src)) / (int64(p.prevEnd) + 1)
	p.nodes = append(make([]Node, 0, max(min(expected+expected/8, 16*have), have+have/2)), p.nodes...)
}

// leaf consumes the current token as a node.
func (p *Parser) leaf(kind Kind) Ref {
	start := p.tok.start
	p.next()
	return p.add(kind, start, 0, 0, 0)
}

// named consumes the current token as a node that has its name.
func (p *Parser) named(kind Kind) Ref {
	r := len(p.nodes) // as in add, which is too large to be inlined for the commonest of nodes
	if r == cap(p.nodes) {
		p.grow()
	}
	p.nodes = p.nodes[:r+1]
	n := &p.nodes[r]
	*n = Node{}
	n.Kind, n.Start, n.End, n.Name = kind, p.tok.start, p.tok.end, p.tok.name
	p.next()
	return Ref(r)
}

// retag returns a node of another kind over the same word, as in {a} and import {a}.
func (p *Parser) retag(r Ref, kind Kind) Ref {
	n := p.nodes[r]
	retag := p.withName(p.add(kind, n.Start, 0, 0, 0), n.Name)
	p.nodes[retag].End = n.End
	return retag
}

func (p *Parser) flag(r Ref, f Flags) Ref {
	p.nodes[r].Flags |= f
	return r
}

func (p *Parser) withOp(r Ref, op Op) Ref {
	p.nodes[r].Op = op
	return r
}

func (p *Parser) withName(r Ref, name Name) Ref {
	p.nodes[r].Name = name
	return r
}

func (p *Parser) kind(r Ref) Kind { return p.nodes[r].Kind }

func (p *Parser) unparen(r Ref) Ref {
	for p.nodes[r].Kind == Paren {
		r = p.nodes[r].A
	}
	return r
}

// list builds a chain of nodes through Next.
type list struct{ head, tail Ref }

func (p *Parser) push(l *list, r Ref) {
	if l.head == 0 {
		l.head = r
	} else {
		p.nodes[l.tail].Next = r
	}
	l.tail = r
}

func (p *Parser) eat(kind tokenKind) bool {
	if p.tok.kind != kind {
		return false
	}
	p.next()
	return true
}

func (p *Parser) eatWord(n Name) bool { return p.tok.isWord(n) && p.eat(tIdent) }

func (p *Parser) eatStar() bool { return p.tok.isOperator(OpMul) && p.eat(tBinary) }

func (p *Parser) expect(kind tokenKind) {
	if p.tok.kind != kind {
		p.expected(tokenTexts[kind])
	}
	p.next()
}

// separator consumes the comma after an item of a list, unless the list ends there.
func (p *Parser) separator(closer tokenKind) {
	if p.tok.kind == closer {
		return
	}
	if p.tok.kind != tComma {
		p.expected(`"," or ` + tokenTexts[closer])
	}
	p.next()
}
