package authorities

import (
	"encoding/binary"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// The stored form of a record is a run of fields: a tag byte, a varint length
// and the text. A list repeats its tag and a flag is an empty field. Tags are
// never renumbered or reused, so stored records open in every later release.
const (
	tagAuthority = iota + 1
	tagID
	tagHeading
	tagType
	tagVariant
	tagEarlierForm
	tagFullerForm
	tagMARC
	tagBirth
	tagDeath
	tagOccupation
	tagOccupationID
	tagCitation
	tagBroader
	tagNarrower
	tagRelated
	tagLink
	tagUsage
	tagCancelled
	tagSuccessor
	tagReplaces
	tagNote
	tagUndifferentiated
	tagSubdivisionOnly
	tagReference
	tagNotSubject
	tagNotSubdivision
	tagSubjectHeading
	tagSource
	tagWork
	tagActivity
	tagActivityID
	tagActiveFrom
	tagActiveTo
	tagAddress
	tagCollection
	tagNotSeries
	tagLocal
	tagPreferred
	tagCount
)

// usualItems is as many variants, sources and the like as most records have.
const usualItems = 8

var errMalformed = errors.New("malformed stored record")

// slot returns where the field with this tag lives: one of the three is set,
// or none for the tags that need conversion.
func (r *Record) slot(tag byte) (text *string, list *[]string, flag *bool) {
	switch tag {
	case tagAuthority:
		text = (*string)(&r.Authority)
	case tagID:
		text = &r.ID
	case tagHeading:
		text = &r.Heading
	case tagType:
		text = (*string)(&r.Type)
	case tagFullerForm:
		text = &r.FullerForm
	case tagMARC:
		text = &r.MARC
	case tagBirth:
		text = &r.Birth
	case tagDeath:
		text = &r.Death
	case tagCitation:
		text = &r.Citation
	case tagNote:
		text = &r.Note
	case tagVariant:
		list = &r.Variants
	case tagEarlierForm:
		list = &r.EarlierForms
	case tagOccupation:
		list = &r.Occupations
	case tagOccupationID:
		list = &r.OccupationIDs
	case tagBroader:
		list = &r.Broader
	case tagNarrower:
		list = &r.Narrower
	case tagRelated:
		list = &r.Related
	case tagSuccessor:
		list = &r.Successors
	case tagReplaces:
		list = &r.Replaces
	case tagCancelled:
		flag = &r.Cancelled
	case tagUndifferentiated:
		flag = &r.Undifferentiated
	case tagSubdivisionOnly:
		flag = &r.SubdivisionOnly
	case tagReference:
		flag = &r.Reference
	case tagNotSubject:
		flag = &r.NotSubject
	case tagNotSubdivision:
		flag = &r.NotSubdivision
	case tagSubjectHeading:
		text = &r.SubjectHeading
	case tagSource:
		list = &r.Sources
	case tagWork:
		list = &r.Works
	case tagActivity:
		list = &r.Activities
	case tagActivityID:
		list = &r.ActivityIDs
	case tagActiveFrom:
		text = &r.ActiveFrom
	case tagActiveTo:
		text = &r.ActiveTo
	case tagAddress:
		text = &r.Address
	case tagCollection:
		list = &r.Collections
	case tagNotSeries:
		flag = &r.NotSeries
	case tagLocal:
		flag = &r.Local
	case tagPreferred:
		flag = &r.Preferred
	}
	return text, list, flag
}

// AppendBinary appends the record's stored form to b. It never fails.
func (r *Record) AppendBinary(b []byte) ([]byte, error) {
	put := func(tag byte, value string) {
		b = append(binary.AppendUvarint(append(b, tag), uint64(len(value))), value...)
	}
	for tag := byte(1); tag < tagCount; tag++ {
		switch text, list, flag := r.slot(tag); {
		case text != nil && *text != "":
			put(tag, *text)
		case list != nil:
			for _, value := range *list {
				put(tag, value)
			}
		case flag != nil && *flag:
			put(tag, "")
		}
	}
	for _, link := range r.Links {
		put(tagLink, string(link.Scheme)+":"+link.ID)
	}
	if r.Usage != 0 {
		put(tagUsage, strconv.Itoa(r.Usage))
	}
	return b, nil
}

// UnmarshalBinary replaces the record with the one stored in data, which it does not keep.
func (r *Record) UnmarshalBinary(data []byte) error {
	*r = Record{}
	all := string(data) // one copy, which every field shares
	// The lists share one array too. Each has no room beyond its end, so that appending to it spares the next.
	var items []string
	var last *[]string
	for at := 0; at < len(data); {
		tag := data[at]
		size, n := binary.Uvarint(data[at+1:])
		at += 1 + n
		if n <= 0 || size > uint64(len(data)-at) {
			return errMalformed
		}
		value := all[at : at+int(size)]
		at += int(size)
		switch text, list, flag := r.slot(tag); {
		case text != nil:
			*text = value
		case list != nil:
			if items == nil {
				items = make([]string, 0, usualItems)
			}
			if list != last {
				items, last = append(items[len(items):], *list...), list
			}
			items = append(items, value)
			*list = slices.Clip(items)
		case flag != nil:
			*flag = true
		case tag == tagLink:
			scheme, id, _ := strings.Cut(value, ":")
			r.Links = append(r.Links, Link{Scheme(scheme), id})
		case tag == tagUsage:
			usage, err := strconv.Atoi(value)
			if err != nil {
				return errMalformed
			}
			r.Usage = usage
		}
	}
	return nil
}
