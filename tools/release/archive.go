package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io/fs"
	"time"
)

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// tarball returns a .tar.gz with the files under a prefix, each after its folders, as dpkg needs them.
func tarball(prefix string, files []file, date time.Time) ([]byte, error) {
	var out bytes.Buffer
	w, made := tar.NewWriter(&out), map[string]bool{}
	for _, f := range files {
		name := prefix + f.name
		header := tar.Header{
			Typeflag: tar.TypeDir, Mode: 0o755, ModTime: date, Uname: "root", Gname: "root", Format: tar.FormatGNU,
		}
		for i, c := range name {
			if header.Name = name[:i+1]; c == '/' && !made[header.Name] {
				made[header.Name] = true
				if err := w.WriteHeader(&header); err != nil {
					return nil, err
				}
			}
		}
		header.Typeflag, header.Name, header.Mode, header.Size = tar.TypeReg, name, int64(f.mode()), int64(len(f.data))
		if err := w.WriteHeader(&header); err != nil {
			return nil, err
		}
		if _, err := w.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return compress(out.Bytes()), err
}

func zipball(prefix string, files []file, date time.Time) ([]byte, error) {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range files {
		header := zip.FileHeader{Name: prefix + f.name, Method: zip.Deflate, Modified: date}
		header.SetMode(f.mode())
		member, err := w.CreateHeader(&header)
		if err == nil {
			_, err = member.Write(f.data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return out.Bytes(), err
}

// compress cannot fail: its level is valid, and it writes to memory.
func compress(data []byte) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestCompression)
	_, _ = w.Write(data)
	w.Close()
	return out.Bytes()
}
