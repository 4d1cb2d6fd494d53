package replay_test

import (
	"archive/zip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/replay"
)

// zipped packs pairs of a name and a content.
func zipped(pairs ...string) string {
	var b strings.Builder
	w := zip.NewWriter(&b)
	for pair := range slices.Chunk(pairs, 2) {
		file, _ := w.CreateHeader(&zip.FileHeader{Name: pair[0]})
		_, _ = io.WriteString(file, pair[1])
	}
	w.Close()
	return b.String()
}

func saved(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "mail.zip")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func logOf(id string) string { return "(1.000000) can0 " + id + "#1027\n" }

// firstID opens a log, and returns the id of its first frame or else the error.
func firstID(path string) string {
	log, err := replay.Open(path)
	if err != nil {
		return err.Error()
	}
	defer log.Close()
	var f can.Frame
	if err := log.ReadFrame(&f); err != nil {
		return err.Error()
	}
	return string(f.AppendID(nil))
}

func TestEachLogInAZipOpensByItsName(t *testing.T) {
	path := saved(t, zipped(
		"day 1/", "", "day 1/a.log", logOf("001"), "day 1/a.log", logOf("002"), `day 2\b.log.gz`, gzipped(logOf("003")),
		"../../up.log", logOf("004"), "f\x81r\x1B.log", logOf("005"), "inner.zip", zipped("c.log", logOf("006")),
		"__MACOSX/day 1/._a.log", "\x00\x05", ".DS_Store", "\x00\x01", "photo.JPG", "\xFF\xD8",
		"read me.txt", "The car stopped on 5 March.\n", "unknown.txt", "1 2 3 4 5\n"))
	logs, documents := replay.InZip(path)
	var got []string
	for _, name := range logs {
		got = append(got, fmt.Sprintf("%s %.3s", name[len(path)+1:], strings.TrimPrefix(firstID(name), name+": ")))
	}
	want := []string{"day 1/a (2).log 002", "day 1/a.log 001", "day 2/b.log.gz 003", `für\x1b.log 005`,
		"inner.zip 006", "unknown.txt not", "up.log 004"}
	if !slices.Equal(got, want) || !slices.Equal(documents, []string{path + "/photo.JPG", path + "/read me.txt"}) {
		t.Errorf("got %q and %q", got, documents)
	}
	for name, want := range map[string]string{
		"":                   "holds 7 logs (day 1/a (2).log, day 1/a.log, ",
		"/inner.zip/c.log":   "006",
		"/b.log":             "holds no such file",
		"/up.log/inside.log": "no such file",
	} {
		if got := firstID(path + name); !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", name, got, want)
		}
	}
}

func TestAZipOfOneLogStandsForIt(t *testing.T) {
	content := zipped("notes.md", "# Notes", "a.log", logOf("132"))
	for name, r := range map[string]io.Reader{
		"file": strings.NewReader(content), "pipe": io.MultiReader(strings.NewReader(content)),
		"in gzip": strings.NewReader(gzipped(content)),
	} {
		if frames, summary := readAll(t, r); brief(frames) != "1.000000 0 132#1027" || summary.Format != "candump" {
			t.Errorf("%s: got %s, %+v", name, brief(frames), summary)
		}
	}
}

func TestZipsThatAreRefused(t *testing.T) {
	good := zipped("a.log", logOf("132"))
	withByte := func(offset int, value byte) string {
		content := []byte(good)
		content[strings.Index(good, "PK\x01\x02")+offset] = value
		return string(content)
	}
	for want, content := range map[string]string{
		"password":              withByte(8, 1),
		"method 9":              withByte(10, 9),
		"zip data is damaged":   strings.Replace(good, "1027", "1028", 1),
		"cut short":             good[:len(good)-30],
		"it holds nothing":      zipped(),
		"it holds photo.png":    zipped("photo.png", ""),
		"save it as CSV":        zipped("[Content_Types].xml", "", "xl/sheet1.xml", ""),
		"more than 3 times":     zipped("a", zipped("b", zipped("c", good))),
		"limit of 5000 files":   zipped(make([]string, 2*5001)...),
		"longer than the limit": zipped("a.log", strings.Repeat("0", 100<<10)),
	} {
		if _, _, err := tryAll(strings.NewReader(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzZip(f *testing.F) {
	f.Add([]byte(zipped("a.log", logOf("132"), "notes.txt", "words")))
	f.Add([]byte(zipped("a/b.gz", gzipped(logOf("132")))))
	f.Fuzz(checkAnyInput)
}

func TestWhatMailAddsToAZipIsPassedOver(t *testing.T) {
	path := saved(t, zipped("a.log", logOf("001"), "ATT00002.txt", "\r\n", "smime.p7s", "0\x80\x06", "empty.txt", ""))
	logs, _ := replay.InZip(path)
	if !slices.Equal(logs, []string{path + "/a.log", path + "/empty.txt"}) {
		t.Errorf("got %q", logs)
	}
}

func TestAZipThatMightHaveBeenSplit(t *testing.T) {
	const firstPart = "PK\x07\x08"
	whole := firstPart + zipped("a.log", logOf("001"))
	if got := firstID(saved(t, whole)); got != "001" {
		t.Errorf("whole: %s", got)
	}
	if got := firstID(saved(t, whole[:40])); !strings.Contains(got, "one part of several") {
		t.Errorf("its first part: %s", got)
	}
}
