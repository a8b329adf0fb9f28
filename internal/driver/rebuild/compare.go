package rebuild

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/output/emit"
)

// sameGraph reports whether two linked graphs differ only in their texts, and in positions within those.
// A test fails for any field that is neither compared nor listed there as harmless.
func sameGraph(a, b *graph.Graph) bool {
	return a.TableReader == b.TableReader && a.RuntimeModules == b.RuntimeModules && a.ImportsFrom == b.ImportsFrom && a.Split == b.Split &&
		slices.Equal(a.Run, b.Run) && slices.Equal(a.Exported, b.Exported) && slices.Equal(a.Exposed, b.Exposed) &&
		slices.Equal(a.NamedExports, b.NamedExports) && slices.Equal(a.ExportedStars, b.ExportedStars) &&
		slices.EqualFunc(a.Modules, b.Modules, sameModule)
}

func sameModule(a, b graph.Module) bool {
	sameSynthetic := a.Synthetic == b.Synthetic || a.Synthetic != nil && b.Synthetic != nil && a.Synthetic.Role == b.Synthetic.Role && a.Synthetic.NamedAfter == b.Synthetic.NamedAfter && a.Synthetic.Module == b.Synthetic.Module
	return sameRow(a.Row, b.Row) && a.Facts.HasSameFacts(b.Facts) && a.Text == b.Text && a.Body == b.Body && a.Reached == b.Reached &&
		slices.Equal(a.Targets, b.Targets) && slices.Equal(a.Table, b.Table) && slices.Equal(a.Links, b.Links) &&
		sameSynthetic && samePointee(a.Async, b.Async) && a.UsableBeforeStart == b.UsableBeforeStart && a.Cycle == b.Cycle &&
		a.SideEffectFree == b.SideEffectFree && a.UsedWithImporter == b.UsedWithImporter && slices.Equal(a.RunsWith, b.RunsWith)
}

// sameRow leaves out the source and the deps, which have become the module's facts and targets.
func sameRow(a, b *graph.Row) bool {
	return a.ID == b.ID && a.File == b.File && a.Type == b.Type && a.Sheet == b.Sheet && a.DeclaredSideEffectFree == b.DeclaredSideEffectFree && slices.Equal(a.Expose, b.Expose) && samePointee(a.Params, b.Params)
}

func samePointee[T comparable](a, b *T) bool { return a == b || a != nil && b != nil && *a == *b }

// sameFormat is false for Node.js, where the output also holds the paths of the modules.
func sameFormat(a, b *format.Options) bool {
	return a.Node == nil && b.Node == nil && slices.EqualFunc(a.Entries, b.Entries, sameEntry) && a.Kind == b.Kind && a.Main == b.Main && a.Publish == b.Publish &&
		a.Top == b.Top && a.RequireName == b.RequireName && a.PageRequire == b.PageRequire && slices.Equal(a.Namespace, b.Namespace) &&
		slices.Equal(a.Undefined, b.Undefined) && slices.Equal(a.Reserved, b.Reserved) && maps.EqualFunc(a.Globals, b.Globals, slices.Equal) &&
		a.ES.NodeInterop == b.ES.NodeInterop && slices.Equal(a.ES.Names, b.ES.Names) && maps.Equal(a.ES.ImportAs, b.ES.ImportAs)
}

// sameFolder is true for two outputs that are not split, and for a split that FindSplit has made of the other.
func sameFolder(a, b emit.Folder) bool {
	if a.Split == nil || b.Split == nil {
		return a.Split == b.Split
	}
	return &a.Split.Files[0] == &b.Split.Files[0] && slices.Equal(a.Tops, b.Tops) && a.Minifies == b.Minifies
}

func sameEntry(a, b format.Entry) bool {
	return a.Main == b.Main && a.Starter == b.Starter && slices.Equal(a.Names, b.Names)
}
