package main

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"slices"
	"strings"
)

const control = `Package: hvdiag
Version: %s
Architecture: %s
Maintainer: %s
Installed-Size: %d
Section: electronics
Priority: optional
Description: diagnose an electric vehicle's high-voltage system
 hvdiag reads a CAN log or a live bus, and tells a technician why the
 contactors will not close and what to do next. The guide is in
 /usr/share/doc/hvdiag/docs/guide.md.
`

// installed says where Debian keeps a file of the archive, if it is not documentation.
var installed = map[string]string{
	"hvdiag":                  "usr/bin/hvdiag",
	"completions/hvdiag":      "usr/share/bash-completion/completions/hvdiag",
	"completions/_hvdiag":     "usr/share/zsh/vendor-completions/_hvdiag",
	"completions/hvdiag.fish": "usr/share/fish/vendor_completions.d/hvdiag.fish",
}

// deb returns a Debian package, which deb(5) defines as an ar archive of three members.
func (r *release) deb(arch string, files []file) ([]byte, error) {
	var payload []file
	var sums bytes.Buffer
	kibibytes := 0
	// Debian wants the licence as "copyright", and the README links to it by its own name.
	if i := slices.IndexFunc(files, func(f file) bool { return f.name == "LICENSE" }); i >= 0 {
		files = append(slices.Clone(files), file{name: "copyright", data: files[i].data})
	}
	for _, f := range files {
		if page, ok := strings.CutPrefix(f.name, "man/"); ok {
			f.name, f.data = "usr/share/man/man1/"+page+".gz", compress(f.data)
		} else if name, ok := installed[f.name]; ok {
			f.name = name
		} else {
			f.name = "usr/share/doc/hvdiag/" + f.name
		}
		payload, kibibytes = append(payload, f), kibibytes+(len(f.data)+1023)/1024
		fmt.Fprintf(&sums, "%x  %s\n", md5.Sum(f.data), f.name)
	}
	// To Debian, what follows a hyphen is a packaging revision, and what follows a tilde comes before the release.
	description := fmt.Appendf(nil, control, strings.ReplaceAll(r.version, "-", "~"), arch, r.maintainer, kibibytes)
	controlFiles := []file{{name: "control", data: description}, {name: "md5sums", data: sums.Bytes()}}
	meta, err := tarball("./", controlFiles, r.date)
	if err != nil {
		return nil, err
	}
	data, err := tarball("./", payload, r.date)
	out := []byte("!<arch>\n")
	members := []file{
		{name: "debian-binary", data: []byte("2.0\n")},
		{name: "control.tar.gz", data: meta},
		{name: "data.tar.gz", data: data},
	}
	for _, member := range members {
		out = fmt.Appendf(out, "%-16s%-12d%-6d%-6d%-8s%-10d`\n%s", member.name,
			r.date.Unix(), 0, 0, "100644", len(member.data), member.data)
		if len(member.data)%2 == 1 {
			out = append(out, '\n')
		}
	}
	return out, err
}
