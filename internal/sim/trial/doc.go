// Package trial holds only tests: those that run the diagnosis against the simulator. It is apart
// from both, so that neither imports the other.
package trial
