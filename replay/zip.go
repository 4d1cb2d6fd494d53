package replay

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"hvdiag/internal/bundle"
	"hvdiag/internal/plain"
	"hvdiag/replay/internal/archive"
	"hvdiag/replay/internal/text"
)

func isZip(head []byte) bool {
	const firstFile, noFiles, firstPart = "PK\x03\x04", "PK\x05\x06", "PK\x07\x08"
	magic := string(head[:min(len(head), len(firstFile))])
	return magic == firstFile || magic == noFiles || magic == firstPart
}

// InZip returns the logs in a zip, by paths that Open takes, and the notes, pictures and other
// documents beside them. For a file that is no zip, or cannot be read, it returns nothing.
func InZip(path string) (logs, documents []string) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil
	}
	defer file.Close()
	head := make([]byte, 4)
	info, err := file.Stat()
	if _, readErr := file.ReadAt(head, 0); err != nil || readErr != nil || !isZip(head) {
		return nil, nil
	}
	files, _ := archive.List(file, info.Size())
	for _, f := range files {
		if name := path + "/" + f.Name; isDocument(f) {
			documents = append(documents, name)
		} else {
			logs = append(logs, name)
		}
	}
	return logs, documents
}

// isDocument reports whether a file is surely no log: by its name, or because it is a short note in
// words. Any other file counts as one, so that a log that cannot be read is never passed over.
func isDocument(f archive.File) bool {
	const longestNote = 64 << 10 // bytes
	if bundle.IsDocument(f.Name) {
		return true
	}
	content, err := f.Open()
	if err != nil {
		return false
	}
	defer content.Close()
	if _, size := f.Size(); size > longestNote {
		return false
	}
	note, err := io.ReadAll(content)
	if err != nil || !isProse(note) {
		return false
	}
	_, err = NewLog(bytes.NewReader(note))
	return errors.Is(err, text.ErrUnknown)
}

// isProse reports whether a text has far more letters than digits.
func isProse(content []byte) bool {
	letters, digits := 0, 0
	for _, r := range string(content) {
		switch {
		case r > 0 && r < '\a':
			return false
		case unicode.IsDigit(r):
			digits++
		case unicode.IsLetter(r):
			letters++
		}
	}
	return letters > 3*digits
}

// unzip returns the content of the file that was asked for, or of the only log.
func (l *Log) unzip(stream io.Reader, packed bool) (io.Reader, error) {
	l.format = "a zip"
	file, size, err := l.randomAccess(stream, packed)
	if err != nil {
		return nil, err
	}
	files, err := archive.List(file, size)
	if err != nil {
		return nil, err
	}
	chosen, err := l.choose(files)
	if err != nil {
		return nil, err
	}
	content, err := chosen.Open()
	if err != nil {
		return nil, err
	}
	l.cleanup = append(l.cleanup, content.Close)
	if l.path != "" {
		l.path += "/" + chosen.Name
	}
	if packedSize, _ := chosen.Size(); file == io.ReaderAt(l.source) { // progress is through that file alone
		l.source.total = int64(min(uint64(size), packedSize))
		l.source.done.Store(0)
	}
	return &unpacker{name: "zip", r: content, notes: &l.notes}, nil
}

func (l *Log) choose(files []archive.File) (archive.File, error) {
	var logs []archive.File
	for _, f := range files {
		if l.inside == "" && !isDocument(f) {
			logs = append(logs, f)
		} else if rest, found := strings.CutPrefix(l.inside+"/", f.Name+"/"); found {
			l.inside = strings.TrimSuffix(rest, "/")
			return f, nil
		}
	}
	switch {
	case l.inside != "":
		return archive.File{}, fmt.Errorf("the zip holds no such file (it holds %s): check the name", sampleOf(files))
	case len(logs) == 0:
		return archive.File{}, fmt.Errorf("this zip holds no logs (it holds %s): ask for the recording itself",
			sampleOf(files))
	case len(logs) == 1:
		return logs[0], nil
	}
	return archive.File{}, fmt.Errorf("this zip holds %d logs (%s): name one, as in %s/%s",
		len(logs), sampleOf(logs), cmp.Or(plain.Text(l.path), "FILE.zip"), logs[0].Name)
}

// sampleOf names the first few files.
func sampleOf(files []archive.File) string {
	const most = 5
	var names []string
	for _, f := range files[:min(len(files), most)] {
		names = append(names, f.Name)
	}
	if len(files) > most {
		names = append(names, "...")
	}
	return cmp.Or(strings.Join(names, ", "), "nothing")
}
