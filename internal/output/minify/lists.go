package minify

import "iter"

// lists holds a list of numbers for each key, all in one slice.
type lists struct {
	latest []int32 // by key: an index into items; the item at 0 is unused, and ends a list
	items  []listItem
}

type listItem struct{ value, earlier int32 }

func newLists(keys, items int) *lists {
	return &lists{make([]int32, keys), make([]listItem, 1, 1+items)}
}

func (l *lists) add(key, value int32) {
	l.items = append(l.items, listItem{value, l.latest[key]})
	l.latest[key] = int32(len(l.items) - 1)
}

func (l *lists) each(key int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i := l.latest[key]; i != 0 && yield(l.items[i].value); {
			i = l.items[i].earlier
		}
	}
}
