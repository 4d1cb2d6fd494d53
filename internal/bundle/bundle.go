// Package bundle knows the names of files as logs come bundled with them, in a folder or a zip.
package bundle

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// documents are the endings of what lies beside logs: notes, pictures, definitions, our own reports,
// and the signatures and cards that come with mail.
var documents = []string{".md", ".pdf", ".doc", ".docx", ".odt", ".html", ".htm", ".xml", ".json", ".jsonl", ".yaml",
	".yml", ".dbc", ".png", ".jpg", ".jpeg", ".heic", ".gif", ".bmp", ".webp", ".mp4", ".mov", ".ini", ".db",
	".p7s", ".vcf", ".ics", ".lnk", ".url"}

// IsDocument reports whether no log has such a name.
func IsDocument(name string) bool {
	name = strings.ToLower(filepath.Base(name))
	restOfMail, _ := filepath.Match("att[0-9][0-9][0-9][0-9][0-9].txt", name) // as Outlook names it
	return restOfMail || slices.Contains(documents, filepath.Ext(name))
}

// IsHidden reports whether a file or folder is one that its owner does not see.
func IsHidden(base string) bool { return strings.HasPrefix(base, ".") || base == "__MACOSX" }

// Split parts a path that goes on past a file, such as mail.zip/logs/drive.log, into that file and the
// rest, with forward slashes. Any other path is returned whole.
func Split(path string) (file, inside string) {
	for end := 1; end < len(path)-1; end++ {
		if !os.IsPathSeparator(path[end]) {
			continue
		}
		if info, err := os.Stat(path[:end]); err == nil && info.Mode().IsRegular() {
			return path[:end], filepath.ToSlash(path[end+1:])
		}
	}
	return path, ""
}
