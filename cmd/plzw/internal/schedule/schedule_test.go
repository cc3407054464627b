package schedule

import (
	"bytes"
	"errors"
	"io"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/stream"
	"github.com/plzw/plzw/cmd/plzw/internal/work"
	"github.com/plzw/plzw/lzw"
)

const cores, noLimit = 32, math.MaxInt64

var (
	tiny    = &plan.Job{Regular: true, Size: 4 << 10}
	medium  = &plan.Job{Regular: true, Size: smallFile}
	large   = &plan.Job{Regular: true, Size: smallFile + 1}
	pipe    = &plan.Job{Name: options.Standard}
	skipped = &plan.Job{Skipped: true}
)

func newSizer(t *testing.T, flags string, memory int64, spareFiles int) batcher {
	t.Helper()
	previous := runtime.GOMAXPROCS(cores)
	t.Cleanup(func() { runtime.GOMAXPROCS(previous) })
	opts, err := options.Parse(strings.Fields(flags))
	if err != nil {
		t.Fatal(err)
	}
	return batcher{opts, func() limits { return limits{memory, func() int { return spareFiles }} }}
}

func TestBatches(t *testing.T) {
	for _, c := range []struct {
		name, flags              string
		jobs                     []*plan.Job
		length, workers, threads int
	}{
		{"small files until a large one", "", []*plan.Job{tiny, skipped, medium, large, tiny}, 3, 2, 1},
		{"a large file alone", "", []*plan.Job{large, tiny}, 1, 1, lzw.AllCores},
		{"a pipe alone", "-T3", []*plan.Job{pipe, tiny}, 1, 1, 3},
		{"a tiny file on one thread", "", []*plan.Job{tiny}, 1, 1, 1},
		{"large .Z files side by side", "-Z", []*plan.Job{large, large}, 2, 2, 1},
		{"compressed files count as larger", "-d", []*plan.Job{tiny, medium}, 1, 1, lzw.AllCores},
		{"a worker for each core", "", slices.Repeat([]*plan.Job{tiny}, 500), 500, cores, 1},
		{"as many as were asked for", "-T50", slices.Repeat([]*plan.Job{medium}, 500), 500, 50, 1},
		{"no more than may open files", "-T200", slices.Repeat([]*plan.Job{tiny}, 500), 500, 100, 1},
	} {
		b := newSizer(t, c.flags, noLimit, 100*filesPerWorker).nextBatch(c.jobs)
		if len(b.jobs) != c.length || b.workers != c.workers || b.threads != c.threads {
			t.Errorf("%s: got %d jobs for %d workers of %d threads", c.name, len(b.jobs), b.workers, b.threads)
		}
	}
}

func TestBatchesFillTheBudgetAndNoMore(t *testing.T) {
	for _, memory := range []int64{1, 200 << 20, 600 << 20} {
		s := newSizer(t, "", memory, 1000)
		for _, jobs := range [][]*plan.Job{{large}, {pipe}, slices.Repeat([]*plan.Job{medium}, 500)} {
			b := s.nextBatch(jobs)
			count, used := int64(b.workers*b.threads), int64(b.workers)*b.memoryEach
			withOneMore := used + b.memoryEach
			if len(jobs) == 1 {
				withOneMore = stream.Memory(s.opts, b.threads+1, stream.Demand{BlockSize: smallFile})
			}
			if count < 1 || count > 1 && used > memory*3/4 || withOneMore <= b.budget && count < cores {
				t.Errorf("within %d bytes: %d workers of %d threads need %d", memory, b.workers, b.threads, used)
			}
		}
	}
}

func TestCrewsShareOneBudget(t *testing.T) {
	shared := work.NewShared(&options.Options{}, nil, nil)
	var pool, single workerSet
	for i, step := range []struct {
		workerSet, other              *workerSet
		workers, memoryEach, wantHeld int
	}{
		{&pool, &single, 4, 10, 40},
		{&single, &pool, 1, 50, 90}, // both fit
		{&pool, &single, 2, 20, 80}, // all four may grow, so the other workerSet goes
		{&pool, &single, 2, 45, 90}, // four would be too many
		{&single, &pool, 1, 100, 100},
	} {
		b := batch{workers: step.workers, threads: 1, memoryEach: int64(step.memoryEach), budget: 100}
		workers := step.workerSet.workersFor(b, step.other, shared)
		if held := pool.memory() + single.memory(); len(workers) != step.workers || held != int64(step.wantHeld) {
			t.Errorf("step %d: got %d workers, with %d bytes held", i, len(workers), held)
		}
	}
}

func numberedJobs(count int) (jobs []*plan.Job) {
	for i := range count {
		jobs = append(jobs, &plan.Job{Name: strconv.Itoa(i)})
	}
	return jobs
}

func TestWorkersWaitForASlowJob(t *testing.T) {
	for size, wantDone := range map[int]int32{10: 2*jobsAhead - 1, heldOutput + 1: 0} {
		synctest.Test(t, func(t *testing.T) {
			jobs, release := numberedJobs(2*jobsAhead+4), make(chan struct{})
			output := func(j *plan.Job) []byte { return append(make([]byte, size), j.Name...) }
			var done atomic.Int32
			do := func(j *plan.Job, stdout io.Writer) {
				if j == jobs[0] {
					<-release
				}
				for chunk := range slices.Chunk(output(j), size/2) {
					_, _ = stdout.Write(chunk) // the comparison below finds a loss
				}
				done.Add(1)
			}
			var got, want bytes.Buffer
			var reported []*plan.Job
			go runInOrder(jobs, []worker{do, do}, &got, func(j *plan.Job) { reported = append(reported, j) })
			synctest.Wait()
			if done.Load() != wantDone || got.Len() > 0 {
				t.Errorf("behind the slow job, %d finished and %d bytes came out", done.Load(), got.Len())
			}
			close(release)
			synctest.Wait()
			for _, j := range jobs {
				want.Write(output(j))
			}
			if !bytes.Equal(got.Bytes(), want.Bytes()) || !slices.Equal(reported, jobs) {
				t.Error("the output or the reports are not in order")
			}
		})
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("full") }

func TestHeldOutputThatCannotBeWrittenFailsItsJob(t *testing.T) {
	jobs, second := numberedJobs(2), make(chan struct{})
	do := func(j *plan.Job, stdout io.Writer) {
		if j == jobs[0] {
			<-second
			return
		}
		_, _ = stdout.Write([]byte("data")) // it is held, so there is no error yet
		j.Say(options.Verbose, "success")
		close(second)
	}
	runInOrder(jobs, []worker{do, do}, fullDisk{}, func(*plan.Job) {})
	if got := jobs[1].Messages; jobs[0].Failed || !jobs[1].Failed || len(got) != 1 || got[0].Text != "plzw: 1: full" {
		t.Errorf("got %+v and %+v", jobs[0], jobs[1])
	}
}
