package vocab

// Strings returns words of any of this package's types as plain strings, for a message or for diag's exported API.
func Strings[W ~string](words []W) []string {
	list := make([]string, len(words))
	for i, w := range words {
		list[i] = string(w)
	}
	return list
}
