package report

import "os"

func notifyOfRequests(chan<- os.Signal) {}

func inBackground() bool { return false }
