// Package batch turns the user's arguments into a list of sources, and works through it on all cores.
package batch

import (
	"iter"
	"sync"
)

// Ordered runs work for 0 to n-1 on that many goroutines, and yields the results in that order,
// each as soon as those before it are in. It returns only when no work is running.
func Ordered[T any](n, workers int, work func(i int) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		jobs, results := make(chan int, n), make([]chan T, n)
		for i := range n {
			results[i] = make(chan T, 1)
			jobs <- i
		}
		close(jobs)
		var running sync.WaitGroup
		defer running.Wait()
		for range min(workers, n) {
			running.Go(func() {
				for i := range jobs {
					results[i] <- work(i)
				}
			})
		}
		for _, result := range results {
			if !yield(<-result) {
				for range jobs { // taking the rest keeps the workers from them
				}
				return
			}
		}
	}
}
