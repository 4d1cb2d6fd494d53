package tui

import "golang.org/x/sys/windows"

// drives lists the top folders of the drives, without touching any: one on a network may not answer.
func drives() (roots []string) {
	present, _ := windows.GetLogicalDrives()
	for letter := 'A'; letter <= 'Z'; letter++ {
		if present&(1<<(letter-'A')) != 0 {
			roots = append(roots, string(letter)+`:\`)
		}
	}
	return roots
}
