package fetch

import (
	"cmp"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"authrecon/authorities"
)

// feedPage is a page of the feed as far as it can be read.
type feedPage struct {
	// changes that have no date have no Version either.
	changes []Change
	// entries also counts those for collections and schemes, and nameless those that do not say what they are for.
	entries, nameless int
	oldest, newest    time.Time
	next              string
	// pages is the number that the feed says it has, or 0.
	pages int
}

type feedEntry struct {
	Type      feedTypes  `json:"type"`
	Published feedText   `json:"published"`
	Object    feedObject `json:"object"`
}

// feedObject is written as an object, or as its address alone.
type feedObject struct {
	ID, Updated, Update feedText
}

func (o *feedObject) UnmarshalJSON(data []byte) error {
	type fields feedObject
	if json.Unmarshal(data, (*fields)(o)) != nil {
		return o.ID.UnmarshalJSON(data)
	}
	return nil
}

// feedText is "" for anything but a string, so that one odd field does not cost a page.
type feedText string

func (t *feedText) UnmarshalJSON(data []byte) error {
	_ = json.Unmarshal(data, (*string)(t))
	return nil
}

// day is zero unless the text starts with a date.
func (t feedText) day() time.Time {
	day, _ := time.Parse(time.DateOnly, string(t[:min(len(t), len(time.DateOnly))]))
	return day
}

// feedTypes is one type or a list.
type feedTypes []feedText

func (t *feedTypes) UnmarshalJSON(data []byte) error {
	if data[0] == '[' {
		return json.Unmarshal(data, (*[]feedText)(t))
	}
	*t = make(feedTypes, 1)
	return json.Unmarshal(data, &(*t)[0])
}

func (t feedTypes) withdraw() bool {
	return slices.ContainsFunc(t, func(t feedText) bool {
		return t == "Remove" || t == "Delete" || strings.HasSuffix(string(t), "Deprecate")
	})
}

var pageCount = regexp.MustCompile(`^Page \d+ of (\d{1,9}) pages`)

func readFeedPage(body []byte, a authorities.Authority) (page feedPage, err error) {
	var sent struct {
		Summary feedText           `json:"summary"`
		Next    feedObject         `json:"next"`
		Items   *[]json.RawMessage `json:"orderedItems"`
	}
	if json.Unmarshal(body, &sent) != nil || sent.Items == nil {
		return page, errors.New("the server sent something else than a page of the feed")
	}
	page.entries, page.next = len(*sent.Items), string(sent.Next.ID)
	if count := pageCount.FindStringSubmatch(string(sent.Summary)); count != nil {
		page.pages, _ = strconv.Atoi(count[1])
	}
	for _, item := range *sent.Items {
		var entry feedEntry
		if json.Unmarshal(item, &entry) != nil || entry.Object.ID == "" {
			page.nameless++
			continue
		}
		page.add(entry, a)
	}
	return page, nil
}

func (p *feedPage) add(entry feedEntry, a authorities.Authority) {
	updated := cmp.Or(entry.Object.Updated, entry.Object.Update)
	change := Change{Date: slices.MaxFunc([]time.Time{entry.Published.day(), updated.day()}, time.Time.Compare), Withdrawn: entry.Type.withdraw()}
	if !change.Date.IsZero() {
		change.Version = string(entry.Published + " " + updated)
		if p.oldest.IsZero() || change.Date.Before(p.oldest) {
			p.oldest = change.Date
		}
		if change.Date.After(p.newest) {
			p.newest = change.Date
		}
	}
	// Any other entry is for a collection or a scheme.
	if link, ok := authorities.ParseURI(string(entry.Object.ID)); ok && link.Scheme == authorities.Scheme(a) {
		change.ID = link.ID
		p.changes = append(p.changes, change)
	}
}
