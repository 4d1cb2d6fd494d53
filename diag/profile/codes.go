package profile

import (
	"embed"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"

	"hvdiag/diag/internal/catalogue"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/internal/typo"
)

//go:embed codes
var embeddedCodes embed.FS

const codesFolder = "codes"

// listNames names the built-in lists of codes, and builtInLists reads each of them once, when it is first needed.
var listNames, builtInLists = func() (names []string, lists catalogue.Catalogue) {
	entries, _ := embeddedCodes.ReadDir(codesFolder) // it is embedded, so it is there
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".yaml"))
	}
	slices.Sort(names)
	for _, name := range names {
		lists = append(lists, sync.OnceValue(func() *catalogue.List {
			text, _ := embeddedCodes.ReadFile(path.Join(codesFolder, name+".yaml"))
			list, err := catalogue.Parse(text)
			if err != nil {
				panic(fmt.Sprintf("the built-in codes in %s: %v", name, err)) // a test reads them all
			}
			return list
		}))
	}
	return names, lists
}()

// AllCodes is for the engine alone: its type is internal.
func AllCodes() catalogue.Catalogue { return builtInLists }

// loadCodes gathers the lists that a profile names: each is built in, or a file beside the profile.
func (p *Profile) loadCodes(names []vehicle.Text, read func(string) ([]byte, error)) (catalogue.Catalogue, error) {
	var lists catalogue.Catalogue
	for _, name := range names {
		if i := slices.Index(listNames, name.Value); i >= 0 {
			lists = append(lists, builtInLists[i])
			continue
		}
		text, err := read(name.Value)
		if err != nil && path.Ext(name.Value) == "" {
			advice := typo.Advice(name.Value, listNames...)
			return nil, name.Errorf("there is no built-in list of codes %q: %s", name.Value, advice)
		}
		if err != nil {
			return nil, name.Errorf("cannot read the list of codes, whose path counts from the profile's folder: %w",
				err)
		}
		list, err := catalogue.Parse(text)
		if err != nil {
			return nil, name.Errorf("%s: %w", name.Value, err)
		}
		p.model.OwnCodes = append(p.model.OwnCodes, list)
		lists = append(lists, func() *catalogue.List { return list })
	}
	return lists, nil
}
