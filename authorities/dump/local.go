package dump

import (
	"bufio"
	"errors"
	"fmt"
	"path"
	"regexp"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/list"
	"authrecon/authorities/dump/internal/model"
	"authrecon/internal/vocabulary"
)

// reservedName is a word of the service's routes, a scheme of links, or a device on Windows.
var reservedName = regexp.MustCompile(`^(all|suggest|extend|preview|view|flyout|reconcile|loc|` +
	`wikidata|isni|orcid|oclc|lccn|con|prn|aux|nul|com\d|lpt\d)$`)

// ParseAuthority reads the name of a publisher's authority, or one chosen for a
// local file, which must be safe as a folder's name and in an address.
func ParseAuthority(name string) (authorities.Authority, error) {
	lower := strings.ToLower(strings.TrimSpace(name))
	for _, a := range authorities.Published() {
		if lower == strings.ToLower(a.Title()) {
			return a, nil
		}
	}
	switch {
	case !vocabulary.IsName(lower):
		return "", fmt.Errorf("%q cannot name an authority; use up to 40 letters a-z, digits, - and _, starting with a letter, such as local-names", name)
	case reservedName.MatchString(lower):
		return "", fmt.Errorf("the name %q is reserved; choose another, such as local-%s", lower, lower)
	}
	return authorities.Authority(lower), nil
}

// local is the name given for a local authority, or "".
func (f *fileReading) local() authorities.Authority {
	if a := f.collector.options.Authority; vocabulary.MayBeList(a) {
		return a
	}
	return ""
}

// relators is the one other vocabulary of LC's that loads without being given a name.
const relators = "relators"

// localRecord gives such a term its place in a local authority, if there is one to take it.
func (f *fileReading) localRecord(iri string) (authorities.Link, bool) {
	directory, id, ok := model.OtherTerm(iri)
	a := f.local()
	if a == "" && directory == relators {
		a = relators
	}
	if !ok || a == "" || path.Base(vocabulary.Of(a).LCPath()) == directory {
		return authorities.Link{}, false
	}
	f.collector.ofLC[a] = true
	return authorities.Link{Scheme: authorities.Scheme(a), ID: id}, true
}

func (f *fileReading) readList(text *bufio.Reader) error {
	f.unit = "row"
	return (&list.Reader{Authority: f.local(), Rows: &f.statements, Add: f.addListed, Skip: f.Skip, Tell: func(message string, notice bool) {
		f.notify(Skip{File: f.member, Reason: message, Notice: notice})
	}}).Read(text)
}

func (f *fileReading) readWorkbook(book *bufio.Reader) error {
	if f.local() == "" {
		return errors.New("it is an Excel workbook; if it is your own list of headings, name it with --authority NAME")
	}
	return f.readMember(f.readList, book)
}
