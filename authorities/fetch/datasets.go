package fetch

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

// Links names LC's external links file, which ties LC's records to FAST and Wikidata.
const Links = "links"

// dataset is a file that a publisher offers.
type dataset struct {
	name string
	// authority is "" for a file that covers several.
	authority authorities.Authority
	page      string
	// pattern matches the file's name. Of several such names, the greatest is the newest.
	pattern *regexp.Regexp
	// known are the file's last known addresses, best first.
	known []string
	// size stands in where the server gives none.
	size int64
	// room estimates the disk that a load takes at its peak, as a multiple of the file's size.
	room float64
}

func published() (datasets []dataset) {
	add := func(name string, a authorities.Authority, d vocabulary.Download) {
		pattern := regexp.MustCompile("^" + cmp.Or(d.Pattern, regexp.QuoteMeta(path.Base(d.Files[0]))) + "$")
		datasets = append(datasets, dataset{name, a, d.Page, pattern, slices.Clone(d.Files), d.Size, d.Room})
	}
	for _, v := range vocabulary.Published {
		add(v.Name, authorities.Authority(v.Name), v.Download)
	}
	lc := authorities.LCNAF.DownloadPage()
	add(Links, "", vocabulary.Download{Page: lc, Files: []string{lc + "externallinks.nt.zip"}, Size: 240e6, Room: 3})
	return datasets
}

// Names lists what can be fetched: the publishers' authorities, and Links.
func Names() []string {
	var names []string
	for _, d := range published() {
		names = append(names, d.name)
	}
	return names
}

// ParseName reads one of Names in any letter case, or an authority's title such as LC/NAF.
func ParseName(text string) (string, error) {
	d, err := lookUp(published(), text)
	return d.name, err
}

func lookUp(datasets []dataset, name string) (dataset, error) {
	for _, d := range datasets {
		if strings.EqualFold(strings.ReplaceAll(name, "/", ""), d.name) {
			return d, nil
		}
	}
	return dataset{}, fmt.Errorf("cannot fetch %q; choose from %s", name, strings.Join(Names(), ", "))
}
