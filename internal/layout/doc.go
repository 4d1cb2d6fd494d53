// Package layout has the tests that hold the whole tree to its rules: which folder may import
// which, and which word the product never uses.
package layout
