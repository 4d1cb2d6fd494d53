// Package archive lists and opens the files in a zip. It writes none of them to the disk.
package archive

import (
	"archive/zip"
	"cmp"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/charmap"

	"hvdiag/internal/bundle"
	"hvdiag/internal/plain"
	"hvdiag/replay/internal/format"
)

const (
	// maxFiles is how many files a zip may hold, and maxDirectory how many bytes their list may take.
	maxFiles, maxDirectory = 5000, 2 << 20
	// The flag and the method of packing that package zip has no names for.
	encrypted, methodBzip2 = 1, 12
)

var errTooMany = fmt.Errorf("the zip holds more than the limit of %d files: unpack it first", maxFiles)

// File is a file in a zip.
type File struct {
	// Name is its path there, as plain text, with forward slashes. No other has the same.
	Name  string
	entry *zip.File
}

// List returns the files of a zip by name, without folders, links and hidden files.
func List(r io.ReaderAt, size int64) ([]File, error) {
	source := &rationed{ReaderAt: r, left: maxDirectory}
	archive, err := zip.NewReader(source, size)
	source.lifted = true
	switch {
	case errors.Is(err, errTooMany), err == nil && len(archive.File) > maxFiles:
		return nil, errTooMany
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return nil, errors.New("the zip is cut short, damaged, or one part of several: " +
			"copy it again, or unpack it first")
	}
	archive.RegisterDecompressor(methodBzip2, func(r io.Reader) io.ReadCloser {
		return io.NopCloser(bzip2.NewReader(r))
	})
	archive.RegisterDecompressor(zstd.ZipMethodWinZip,
		zstd.ZipDecompressor(zstd.WithDecoderMaxWindow(format.MaxWindow)))

	var files []File
	taken := map[string]bool{}
	for _, entry := range archive.File {
		name := cleanName(entry.Name)
		if name == "[Content_Types].xml" || name == "mimetype" {
			return nil, errors.New("this is a spreadsheet's or a document's own file: save it as CSV")
		}
		noFile := name == "" || strings.HasSuffix(entry.Name, `\`) || entry.Mode()&(fs.ModeDir|fs.ModeSymlink) != 0
		if noFile || slices.ContainsFunc(strings.Split(name, "/"), bundle.IsHidden) {
			continue
		}
		for first, n := name, 2; taken[name]; n++ {
			ending := path.Ext(first)
			name = fmt.Sprintf("%s (%d)%s", strings.TrimSuffix(first, ending), n, ending)
		}
		files, taken[name] = append(files, File{name, entry}), true
	}
	slices.SortFunc(files, func(a, b File) int { return cmp.Compare(a.Name, b.Name) })
	return files, nil
}

// cleanName makes a name one that can be shown, and typed after the zip's own.
func cleanName(name string) string {
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // which the format prescribes, and which cannot fail
	}
	return plain.Text(path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))[1:])
}

// Size returns how many bytes the file takes in the zip, and how many it says that it holds.
func (f File) Size() (packed, unpacked uint64) {
	return f.entry.CompressedSize64, f.entry.UncompressedSize64
}

// Open returns the file's content.
func (f File) Open() (io.ReadCloser, error) {
	if f.entry.Flags&encrypted != 0 {
		return nil, errors.New("the zip is locked with a password: unpack it first")
	}
	content, err := f.entry.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, fmt.Errorf("the zip is packed in a way that is not read here (method %d): unpack it first",
			f.entry.Method)
	} else if err != nil {
		return nil, fmt.Errorf("the zip is damaged (%w): copy the file again", err)
	}
	return content, nil
}

// rationed keeps a zip's list of files, which is all held in memory, to a limit.
type rationed struct {
	io.ReaderAt
	left   int
	lifted bool
}

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	if !r.lifted {
		if r.left -= len(p); r.left < 0 {
			return 0, errTooMany
		}
	}
	return r.ReaderAt.ReadAt(p, offset)
}
