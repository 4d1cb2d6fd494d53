package main

import (
	"fmt"
	"os"
)

// refuseInput returns an error if writing to output would destroy one of the inputs, by whatever
// name or link it is reached. The input "-" is standard input.
func refuseInput(output string, inputs ...string) error {
	target, err := os.Stat(output)
	if err != nil || !target.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		info, err := os.Stat(input)
		if input == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(info, target) {
			return fmt.Errorf("%s is also an input, and writing would destroy it: choose another name", output)
		}
	}
	return nil
}
