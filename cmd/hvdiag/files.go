package main

import "hvdiag/cmd/hvdiag/internal/source"

// refuseInput returns an error if writing to output would destroy one of the inputs.
func refuseInput(output string, inputs ...string) error { return source.RefuseInput(output, inputs...) }
