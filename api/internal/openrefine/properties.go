package openrefine

import (
	"slices"

	"authrecon/internal/wire"
)

// extensionProperty is a column that OpenRefine can add.
type extensionProperty struct {
	id, name string
	holds    extensionShape
	// personal properties are proposed only for columns that can hold people.
	personal bool
	read     extensionReader
}

type extensionReader func(*wire.Facts) []extensionValue

// extensionShape is what a property usually holds. Any link can, rarely, have several values.
type extensionShape int

const (
	oneText extensionShape = iota
	manyTexts
	manyEntities
)

func (p extensionProperty) joinedName() string { return p.name + ", in one cell" }

func readText(text func(*wire.Facts) string) extensionReader {
	return func(f *wire.Facts) []extensionValue { return textValues(text(f)) }
}

func readTexts(texts func(*wire.Facts) []string) extensionReader {
	return func(f *wire.Facts) []extensionValue { return textValues(texts(f)...) }
}

func readEntities(ids func(*wire.Facts) []string) extensionReader {
	return func(f *wire.Facts) []extensionValue { return entityValues(f, ids(f)) }
}

var extensionProperties = []extensionProperty{
	{id: "label", name: "Authorised heading", read: readText(func(f *wire.Facts) string { return f.Heading })},
	{id: "uri", name: "URI", read: readText(func(f *wire.Facts) string { return f.Stored.URI() })},
	{id: "viaf", name: "VIAF", holds: manyTexts, read: readTexts(func(f *wire.Facts) []string {
		return slices.Concat(f.Links().VIAF, []string{f.Links().VIAFLookup})
	})},
	{id: "viaf_cluster", name: "VIAF cluster (no look-up addresses)", read: readTexts(func(f *wire.Facts) []string { return f.Links().VIAF })},
	{id: "fast", name: "FAST", holds: manyTexts, read: readTexts(fastLinks)},
	{id: "fast_headings", name: "FAST headings", holds: manyEntities, read: facetValues},
	{id: "lccn", name: "LCCN", holds: manyTexts, read: readTexts(func(f *wire.Facts) []string { return f.Links().LCCN })},
	{id: "oclc", name: "OCLC number", read: readTexts(func(f *wire.Facts) []string { return f.Links().OCLC })},
	{id: "wikidata", name: "Wikidata", read: readTexts(func(f *wire.Facts) []string { return f.Links().Wikidata })},
	{id: "isni", name: "ISNI", read: readTexts(func(f *wire.Facts) []string { return f.Links().ISNI })},
	{id: "orcid", name: "ORCID", personal: true, read: readTexts(func(f *wire.Facts) []string { return f.Links().ORCID })},
	{id: "type", name: "Type", read: readText(func(f *wire.Facts) string { return string(f.Type) })},
	{id: "authority", name: "Authority", read: readText(func(f *wire.Facts) string { return string(f.Authority) })},
	{id: "variants", name: "Variants", holds: manyTexts, read: readTexts(func(f *wire.Facts) []string { return f.Stored.Forms()[1:] })},
	{id: "birth", name: "Birth", personal: true, read: readText(func(f *wire.Facts) string {
		birth, _ := f.LifeDates()
		return birth
	})},
	{id: "death", name: "Death", personal: true, read: readText(func(f *wire.Facts) string {
		_, death := f.LifeDates()
		return death
	})},
	{id: "occupations", name: "Occupations", holds: manyTexts, personal: true, read: readTexts((*wire.Facts).Occupations)},
	{id: "broader", name: "Broader headings", holds: manyEntities, read: readEntities(func(f *wire.Facts) []string { return f.Stored.Broader })},
	{id: "narrower", name: "Narrower headings", holds: manyEntities, read: readEntities(func(f *wire.Facts) []string { return f.Stored.Narrower })},
	{id: "related", name: "Related headings", holds: manyEntities, read: readEntities(func(f *wire.Facts) []string { return f.Stored.Related })},
	{id: "replaced_by", name: "Replaced by", holds: manyEntities, read: readEntities(func(f *wire.Facts) []string { return f.Stored.Successors })},
	{id: "parts", name: "Parts of a composed string", holds: manyEntities, read: partValues},
	{id: "marc", name: "MARC form", read: readText(func(f *wire.Facts) string { return f.Stored.MARC })},
}
