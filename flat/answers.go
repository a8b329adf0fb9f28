package flat

import (
	"slices"

	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/shake/why"
)

// answer adds what this job knows of each of Options.Why to result, which may have the answers of
// other bundles in the same file. e is nil if the bundle keeps browserify's module table.
func (j *job) answer(result *Result, reports []ModuleReport, e *explainer) {
	for i, question := range j.options.Why {
		if i == len(result.Answers) {
			result.Answers = append(result.Answers, Answer{Question: question})
		}
		answer := &result.Answers[i]
		for _, m := range j.modulesCalled(question, reports) {
			report := reports[m]
			if e != nil && report.Placement != Removed {
				report.Kept = e.largest(m, answerDetail)
			}
			answer.Modules = append(answer.Modules, report)
		}
		if e != nil {
			answer.Names = append(answer.Names, e.namesCalled(question)...)
		}
		earlier := answer.Suggestions
		if answer.Suggestions = nil; len(answer.Modules)+len(answer.Names) == 0 {
			answer.Suggestions = diag.Near(question, slices.Values(slices.Concat(earlier, knownQuestions(reports, e))))
		}
	}
}

// modulesCalled returns the modules that a question means, in the most exact sense in which it means any.
func (j *job) modulesCalled(question string, reports []ModuleReport) (modules []int32) {
	asPath := remap.SourceName("", question, question, j.options.BaseDir)
	// A finished bundle has numbers for files, but still shows what each module is required as.
	requiredAs := map[string]bool{}
	for i := range j.input.Rows {
		if id := j.input.Rows[i].Deps[question]; id != "" {
			requiredAs[id] = true
		}
	}
	for _, matches := range []func(*ModuleReport) bool{
		func(r *ModuleReport) bool { return r.File == asPath },
		func(r *ModuleReport) bool { return why.MatchesFile(question, r.File) },
		func(r *ModuleReport) bool { return r.ID == question || requiredAs[r.ID] },
	} {
		for m := range reports {
			if matches(&reports[m]) {
				modules = append(modules, int32(m))
			}
		}
		if len(modules) > 0 {
			break
		}
	}
	return modules
}

// namesCalled returns the declarations and exports with a name. Variables that only import it count
// if there is nothing else.
func (e *explainer) namesCalled(question string) []NameReport {
	var own, imported []NameReport
	e.eachName(func(m int32, name why.Name) {
		switch {
		case name.Text != question:
		case name.Imported:
			imported = append(imported, e.nameReport(m, name))
		default:
			own = append(own, e.nameReport(m, name))
		}
	})
	if len(own) == 0 {
		return imported
	}
	return own
}

func (e *explainer) eachName(visit func(m int32, name why.Name)) {
	for m := range e.job.input.Rows {
		if e.code.Modules[m].Reached {
			for name := range why.Names(e.code, int32(m)) {
				visit(int32(m), name)
			}
		}
	}
}

func (e *explainer) nameReport(m int32, name why.Name) NameReport {
	report := NameReport{Module: e.job.fileOf(m), Export: name.Export}
	for _, unit := range name.Units {
		// Other exports may keep exports.a = exports.b = void 0, which says nothing of this one.
		if e.code.Shaken.LiveUnits[unit] && !name.Unused && len(report.Kept) < answerDetail.statements {
			report.Kept = append(report.Kept, e.kept(unit, answerDetail))
		}
	}
	if len(report.Kept) == 0 {
		last := e.statement(name.Units[len(name.Units)-1])
		report.Removed = &Reason{Code: "unused", Text: "no kept code needs it", File: last.File, Line: last.Line, Column: last.Column}
		if name.Forwarded {
			report.Removed.Code, report.Removed.Text = "bypassed", "the code that uses it can refer to that directly"
		}
	}
	return report
}

// knownQuestions returns questions that would have an answer.
func knownQuestions(reports []ModuleReport, e *explainer) (words []string) {
	for i := range reports {
		words = append(words, why.Spellings(reports[i].File)...)
	}
	if e != nil {
		e.eachName(func(_ int32, name why.Name) { words = append(words, name.Text) })
	}
	return words
}
