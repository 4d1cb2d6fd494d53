package main

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"hvdiag/internal/testkit/reference"
)

var (
	codeBlock  = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	link       = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*?)\r?$`)
	notInSlugs = regexp.MustCompile(`[^\pL\pN _-]`)
)

// deadLinks returns each link that leads to no file or heading, and each page or picture that nothing links to.
func deadLinks(files []file) (dead []string) {
	targets, prose := map[string]bool{}, map[string]string{}
	for _, f := range files {
		targets[f.name] = f.name == "README.md"
		if path.Ext(f.name) == ".md" {
			prose[f.name] = codeBlock.ReplaceAllString(string(f.data), "")
		}
		for _, h := range heading.FindAllStringSubmatch(prose[f.name], -1) {
			targets[f.name+"#"+strings.ReplaceAll(notInSlugs.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-")] = true
		}
	}
	for page, text := range prose {
		for _, l := range link.FindAllStringSubmatch(text, -1) {
			if strings.HasPrefix(l[1], "https://") {
				continue
			}
			target := path.Join(path.Dir(page), l[1])
			if l[1][0] == '#' {
				target = page + l[1]
			}
			if _, there := targets[target]; !there {
				dead = append(dead, page+" links to "+l[1])
				continue
			}
			name, _, _ := strings.Cut(target, "#")
			targets[name] = targets[name] || name != page
		}
	}
	for name, linked := range targets {
		if !linked && slices.Contains([]string{".md", ".png"}, path.Ext(name)) {
			dead = append(dead, "nothing links to "+name)
		}
	}
	slices.Sort(dead)
	return dead
}

func TestTheShippedManualHasNoDeadLink(t *testing.T) {
	files, err := manual(reference.Root(t))
	if err != nil {
		t.Fatal(err)
	}
	for _, dead := range deadLinks(files) {
		t.Error(dead)
	}
}

func TestDeadLinksAreFound(t *testing.T) {
	got := deadLinks([]file{
		{name: "README.md", data: []byte("[a](docs/a.md#its-use) [b](docs/b.md) [c](docs/a.md#gone)")},
		{name: "docs/a.md", data: []byte("## Its use\n[up](../README.md) [here](#its-use)")},
		{name: "docs/old.png"},
	})
	want := []string{"README.md links to docs/a.md#gone", "README.md links to docs/b.md", "nothing links to docs/old.png"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
