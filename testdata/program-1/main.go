// This program uses every name that release 67e9c77 exported, with its type. CI compiles it, and it is never run or edited.
//
// A line that ends in a map of false and a comparison holds a constant to its value: were the comparison false, the map
// would have the same key twice. A type that is a map's key must stay comparable.
package main

func main() {}

// value has no address, so only the methods of T itself can be called on it.
func value[T any]() (zero T) { return zero }
