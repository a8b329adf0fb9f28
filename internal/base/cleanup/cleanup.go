// Package cleanup undoes what must not outlive a process that a signal ends: temporary files and running commands.
package cleanup

import "sync"

var (
	// ending is read-locked by each step, and locked for ever by Run.
	ending sync.RWMutex
	undos  sync.Map // *Task -> func()
)

// Task is work that may have to be undone. The zero Task is ready for use.
type Task struct{ _ byte } // two variables of no size may have one address

// Step calls do, which Run never interrupts. If that succeeds, undo replaces the task's last one;
// it may be nil. Once Run has begun, Step blocks for ever.
func (t *Task) Step(do func() error, undo func()) error {
	ending.RLock()
	defer ending.RUnlock()
	err := do()
	if err == nil && undo != nil {
		undos.Store(t, undo)
	} else {
		undos.Delete(t)
	}
	return err
}

// Done says that there is nothing left to undo. It blocks as Step does, so that a killed command is not
// reported as one that has failed.
func (t *Task) Done() { _ = t.Step(func() error { return nil }, nil) }

// Run undoes the tasks under way, and keeps others from starting. Its caller has to end the process.
var Run = sync.OnceFunc(func() {
	ending.Lock()
	var all sync.WaitGroup
	for _, undo := range undos.Range {
		all.Go(undo.(func()))
	}
	all.Wait()
})
