package rename

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/output/externals"
)

// Helpers holds the names in packflat's own code. Each is empty if the output does not need it.
type Helpers struct {
	Factory, ESFactory, Scheduler, RequireByID, FromNamespace string // functions

	InNode, CreateRequire, HostRequire string // see link.Helpers
	// FindSupplied looks for an external in the globals, and with Supplied, which the UMD header passes in.
	FindSupplied, Supplied string

	TDZChecked, Value string // the object for live.Outside.Checked, and the parameter of its setters

	ID           string // the parameter of every require function
	UnusedModule string // the first parameter of a factory that needs only its second
	Key          string // the parameter of the function that reads link.Exports.Properties

	Forwarded, EarlierRequire, Next, Missing, Found string // variables of RequireByID
}

func (n *namer) nameHelpers(links *externals.Needs) {
	needs, helpers := &links.Helpers, &n.names.Helpers
	if needs.Factory {
		helpers.Factory = n.unhidden("createModuleFactory")
	}
	if needs.ESFactory {
		helpers.ESFactory = n.unhidden("createESFactory")
	}
	if needs.Scheduler {
		helpers.Scheduler = n.unhidden("createAsyncFactory")
	}
	if len(n.code.Outside.TDZChecked) > 0 {
		helpers.TDZChecked, helpers.Value = n.unhidden("checked"), n.unhidden("value")
	}
	if n.hasFactoryWithOnlyExports() {
		helpers.UnusedModule = n.unhidden("_module")
	}
	if needs.OwnRequire {
		helpers.ID = n.unhidden("id")
	}
	n.names.Bodies = make(map[int32]string, len(needs.Bodies))
	for _, body := range needs.Bodies {
		n.names.Bodies[body.Module] = n.fresh(n.modules.of(body.FirstUser)+"_body", n.code.Factory(body.FirstUser))
	}
	n.nameExternals(links.Externals)
	n.nameHostHelpers(links)
	n.nameExportVariables(&links.Exports)
	if needs.RequireByID {
		n.nameRequireByID()
	}
}

func (n *namer) nameHostHelpers(links *externals.Needs) {
	helpers := &n.names.Helpers
	if links.Helpers.InNode {
		helpers.InNode = n.unhidden("inNode")
	}
	if links.Helpers.HostRequire {
		helpers.CreateRequire, helpers.HostRequire = n.unhidden("createRequire"), n.unhidden("hostRequire")
	}
	if len(links.Dependencies) > 0 {
		helpers.Supplied = n.unhidden("supplied")
	}
	if len(links.Dependencies)+len(links.Globals) > 0 {
		helpers.FindSupplied, helpers.Found = n.unhidden("findSupplied"), n.unhidden("found")
	}
}

func (n *namer) hasFactoryWithOnlyExports() bool {
	for _, m := range n.code.EachFactory() {
		uses := func(binding int32) bool { return n.code.IsLive(n.code.Symbol(m, binding)) }
		if n.code.Facts(m).Wrapping == analysis.Unwrapped && uses(analysis.BindExports) && !uses(analysis.BindModule) {
			return true
		}
	}
	return false
}

func (n *namer) nameExternals(externals []*externals.External) {
	if len(externals) == 0 {
		return
	}
	n.names.Externals = make(map[string]External, len(externals))
	for _, external := range externals {
		value := n.unhidden(identifierFrom(stem(external.ID)))
		n.names.Externals[external.ID] = External{Value: value, Namespace: n.unhidden(value + "_namespace")}
	}
	n.names.Helpers.FromNamespace = n.unhidden("fromNamespace")
}

// nameExportVariables names the variables that end an ES module. No module mentions them, so none can hide them.
func (n *namer) nameExportVariables(exports *externals.Exports) {
	fresh := func(text string) string {
		return n.taken.fresh(identifierFrom(text), func(name string) bool { return !n.taken.has(name) })
	}
	for _, export := range exports.Values {
		n.names.Values = append(n.names.Values, fresh(stem(export.Name)))
	}
	for _, key := range exports.Properties {
		n.names.Properties = append(n.names.Properties, fresh(key))
	}
	if len(exports.Properties) > 0 {
		n.names.Helpers.Key = fresh("key")
	}
}

// nameRequireByID also names that function's own variables, which must not hide an exposed module.
func (n *namer) nameRequireByID() {
	helpers := &n.names.Helpers
	helpers.RequireByID = n.unhidden("requireById")
	if helpers.ID == "" {
		helpers.ID = n.unhidden("id")
	}
	if n.format.SharesPage() {
		helpers.Forwarded, helpers.EarlierRequire, helpers.Next = n.unhidden("forwarded"), n.unhidden("earlierRequire"), n.unhidden("next")
	}
	if n.format != format.CommonJS {
		helpers.Missing = n.unhidden("missing")
	}
}

// unhidden returns a fresh name that every place in every module can see.
func (n *namer) unhidden(base string) string {
	return n.taken.fresh(base, func(name string) bool {
		if n.taken.has(name) || syntax.IsReserved(name) {
			return false
		}
		n.names.tried = append(n.names.tried, name)
		for m := range n.code.EachModule() {
			if n.code.CanHide(m, name) {
				return false
			}
		}
		return true
	})
}
