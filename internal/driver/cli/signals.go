package cli

import (
	"os"
	"os/signal"
	"slices"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/packflat/packflat/internal/base/cleanup"
)

// interruptEcho is how long after an interrupt another is taken for the same one. A terminal sends Ctrl-C
// to every process of the job, and wrappers such as npm's pass theirs on as well.
const interruptEcho = 250 * time.Millisecond

// cleanupTimeout bounds the wait for a file system that does not answer.
const cleanupTimeout = 5 * time.Second

var interrupts = []os.Signal{os.Interrupt, syscall.SIGTERM}

// signalHandler lets no signal end the process before its temporary files and its commands are gone.
type signalHandler struct {
	received chan os.Signal
	finish   atomic.Pointer[func()] // see onInterrupt
}

func handleSignals() *signalHandler {
	h := &signalHandler{received: make(chan os.Signal, 1)}
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(h.received, s)
		}
	}
	go h.listen()
	return h
}

func (h *signalHandler) stop() {
	signal.Stop(h.received)
	close(h.received)
}

// onInterrupt has the first interrupt call finish. A second one still ends the process.
func (h *signalHandler) onInterrupt(finish func()) {
	h.finish.Store(&finish)
	signal.Notify(h.received, interrupts...)
}

func (h *signalHandler) listen() {
	var interrupted time.Time
	for s := range h.received {
		switch finish := h.finish.Load(); {
		case finish == nil || !slices.Contains(interrupts, s):
			dieOf(s)
		case interrupted.IsZero():
			interrupted = time.Now()
			go (*finish)()
		case time.Since(interrupted) > interruptEcho:
			dieOf(s)
		}
	}
}

// dieOf cleans up, and then lets the signal have its usual effect, which a shell takes as the sign to stop its script.
func dieOf(s os.Signal) {
	exit := func() { os.Exit(128 + int(s.(syscall.Signal))) }
	time.AfterFunc(cleanupTimeout, exit)
	cleanup.Run()
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && !signal.Ignored(s) && self.Signal(s) == nil {
		time.Sleep(time.Second) // another thread may get it
	}
	exit() // on Windows, a process cannot signal itself
}
