package plain

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestCauseOfAMissingFileReadsTheSameEverywhere(t *testing.T) {
	for _, name := range []string{"none.log", "none/none.log"} {
		_, err := os.Open(filepath.Join(t.TempDir(), name))
		if cause := Cause(err); cause.Error() != "no such file or directory" || !errors.Is(cause, fs.ErrNotExist) {
			t.Errorf("%s: %v", name, cause)
		}
	}
}

func TestSentencesBecomeClauses(t *testing.T) {
	for sentence, want := range map[string]string{
		"There is not enough space on the disk.": "there is not enough space on the disk",
		"A device is\r\nnot functioning.":        "a device is not functioning",
		"DLL initialization failed.":             "DLL initialization failed",
		"":                                       "",
	} {
		if got := (clause{errors.New(sentence)}).Error(); got != want {
			t.Errorf("%q gives %q", sentence, got)
		}
	}
}
