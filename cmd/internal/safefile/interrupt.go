package safefile

import (
	"os"
	"os/signal"
	"sync"
)

// registry tracks temporary files, so that a signal leaves none behind.
type registry struct {
	watch sync.Once
	// alive is read-locked while a file is created, renamed or removed.
	// removeAll takes the write lock and never releases it.
	alive sync.RWMutex
	files sync.Map // keys are *File
}

var unfinished registry

// add registers f if create succeeds.
func (r *registry) add(f *File, create func() error) error {
	r.watch.Do(watchSignals)
	r.alive.RLock()
	defer r.alive.RUnlock()
	err := create()
	if err == nil {
		r.files.Store(f, nil)
	}
	return err
}

// drop calls finish if f is registered, and forgets f if that succeeds.
func (r *registry) drop(f *File, finish func() error) error {
	r.alive.RLock()
	defer r.alive.RUnlock()
	if _, ok := r.files.Load(f); !ok {
		return nil
	}
	err := finish()
	if err == nil {
		r.files.Delete(f)
	}
	return err
}

// removeAll removes the files, and blocks every later add and drop.
func (r *registry) removeAll() {
	r.alive.Lock()
	for f := range r.files.Range {
		_ = f.(*File).remove() // nothing more can be done
	}
}

func watchSignals() {
	caught := make(chan os.Signal, 1)
	for _, sig := range fatalSignals {
		if !signal.Ignored(sig) { // as under nohup
			signal.Notify(caught, sig)
		}
	}
	go func() { Die(<-caught) }()
}

// Die removes every unfinished file, and ends the process as sig would have.
func Die(sig os.Signal) {
	unfinished.removeAll()
	raise(sig)
}
