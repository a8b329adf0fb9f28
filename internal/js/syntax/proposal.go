package syntax

import "strings"

// failProposal refuses syntax that is proposed for JavaScript, or that only a compiler reads.
func (p *Parser) failProposal(offset int32, feature string) {
	p.fail(offset, feature+" is proposed syntax, and must be compiled to standard JavaScript first")
}

// explainProposal names the feature if the current token, which does not fit, belongs to a proposal.
// It runs only on the way to an error, so valid code pays nothing for it.
func (p *Parser) explainProposal() {
	start := p.tok.start
	before, rest := p.src[:p.prevEnd], p.src[start:]
	follows := func(word string) bool {
		head, found := strings.CutSuffix(before, word)
		return found && (head == "" || !isWordByte[head[len(head)-1]])
	}
	touches := p.prevEnd == start
	switch {
	case touches && strings.HasSuffix(before, "|") && strings.HasPrefix(rest, ">"):
		p.failProposal(start-1, `the pipeline operator "|>"`)
	case strings.HasPrefix(rest, "::"):
		p.failProposal(start, `the bind operator "::"`)
	case touches && strings.HasSuffix(before, ":") && p.tok.kind == tColon: // read as a label, or a conditional's ":"
		p.failProposal(start-1, `the bind operator "::"`)
	case follows("module") && p.tok.kind == tLBrace:
		p.failProposal(p.prevEnd-int32(len("module")), `a module expression ("module {")`)
	case follows("async") && p.tok.kind == tDo:
		p.failProposal(p.prevEnd-int32(len("async")), `an "async do" expression`)
	}
}

// explainProposedExpression is explainProposal for a token that stands where an expression should start.
func (p *Parser) explainProposedExpression() {
	switch p.tok.kind {
	case tDo:
		p.failProposal(p.tok.start, `a "do" expression`)
	case tThrow:
		p.failProposal(p.tok.start, `a "throw" expression`)
	case tQuestion:
		if next := p.peek(1).kind; next == tComma || next == tRParen {
			p.failProposal(p.tok.start, `partial application with "?"`)
		}
	}
}

// refuseImportPhase refuses the word after "import." or "import" if it names a phase.
func (p *Parser) refuseImportPhase(start int32, prefix string) {
	switch word := p.src[p.tok.start:p.tok.end]; word {
	case "source":
		p.failProposal(start, "a source phase import ("+clip(prefix+word)+")")
	case "defer":
		p.failProposal(start, "a deferred import ("+clip(prefix+word)+")")
	}
}

// atImportPhase tells the word after "import" from a default import's name, by what follows it:
//
//	import source x from 'a'       import source from 'a'
//	import source from from 'a'    import source, {b} from 'a'
//	import defer * as x from 'a'
func (p *Parser) atImportPhase() bool {
	next := p.peek(1)
	if next.isWord(nameFrom) {
		return p.peek(2).kind != tString
	}
	return next.kind != tComma
}

// explainProposedExport is explainProposal for the token after the "export" at start.
func (p *Parser) explainProposedExport(start int32) {
	if p.tok.kind != tIdent {
		return
	}
	switch next := p.peek(1); {
	case next.isWord(nameFrom), next.kind == tComma:
		p.failProposal(start, `a default re-export without braces ("export name from")`)
	case p.src[p.tok.start:p.tok.end] == "defer":
		p.failProposal(start, `a deferred re-export ("export defer")`)
	}
}
