package model

import (
	"crypto/sha256"
	"encoding/hex"
	"path"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

// ListID is the id of a record in a local list: the list's name, "_", and the
// user's own id. Users keep these ids, so the rule must never change.
//
// No publisher's id has an underscore. Those in the name are doubled, and the own
// id never starts with one, so two lists cannot share an id.
func ListID(list authorities.Authority, own string) string {
	if !plainOwnID.MatchString(own) {
		readable := strings.Trim(notInIDs.ReplaceAllString(own, "-"), "-")
		own = strings.TrimLeft(readable[max(len(readable)-32, 0):]+"-"+Digest(own), "-")
	}
	return strings.ReplaceAll(string(list), "_", "__") + "_" + own
}

// Digest stands for a text in an id. Sixty bits keep a million headings apart.
func Digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:8])[:15]
}

var (
	plainOwnID = regexp.MustCompile(`^[A-Za-z0-9][\w-]{0,63}$`)
	notInIDs   = regexp.MustCompile(`[^A-Za-z0-9]+`)
)

// LocalMARCID is the id for a library's own control number, whose blanks are only padding.
func LocalMARCID(a authorities.Authority, number string) string {
	return ListID(a, strings.ReplaceAll(number, " ", ""))
}

var vocabularyTerm = regexp.MustCompile(`^(?:https?://id\.loc\.gov)?/(?:vocabulary|authorities)/([\w-]+)/([\w.-]{1,64})$`)

// OtherTerm reads the address of a term in one of LC's vocabularies that a user
// can load under a name: relators, RBMS, LCMPT.
func OtherTerm(iri string) (directory, id string, ok bool) {
	m := vocabularyTerm.FindStringSubmatch(iri)
	if m == nil || strings.HasPrefix(m[2], "collection_") ||
		slices.ContainsFunc(vocabulary.Published, func(v *vocabulary.Vocabulary) bool { return !v.OnRequest && path.Base(v.LCPath()) == m[1] }) {
		return "", "", false
	}
	return m[1], m[2], true
}

// ConceptID is the id of a concept in a vocabulary that a user has named. It rests on the last
// part of the address alone, so that it outlives a version in the path.
func ConceptID(a authorities.Authority, iri string) string {
	iri = strings.TrimRight(iri, "/#")
	return ListID(a, iri[strings.LastIndexAny(iri, "/#:=")+1:])
}
