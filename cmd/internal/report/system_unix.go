//go:build unix

package report

import (
	"os"
	"os/signal"

	"golang.org/x/sys/unix"
)

// notifyOfRequests relays the signals that ask for a line of progress.
func notifyOfRequests(requests chan<- os.Signal) {
	signal.Notify(requests, unix.SIGUSR1)
	if info := unix.SignalNum("SIGINFO"); info != 0 { // Ctrl-T on macOS and the BSDs
		signal.Notify(requests, info)
	}
}

// inBackground reports whether standard error is a terminal that the shell has
// given to another job.
func inBackground() bool {
	foreground, err := unix.IoctlGetInt(unix.Stderr, unix.TIOCGPGRP)
	own, _ := unix.Getpgid(0) // it cannot fail for the caller
	return err == nil && foreground != own
}
