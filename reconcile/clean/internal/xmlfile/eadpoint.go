package xmlfile

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/internal/bibfield"
	"authrecon/internal/vocabulary"
	"authrecon/internal/xmledit"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

var eadTypes = map[string]authorities.Type{
	"persname": authorities.Person, "famname": authorities.Family, "corpname": authorities.Corporate, "name": authorities.Name,
	"subject": "", "occupation": "", "function": "", "geogname": authorities.Place, "genreform": authorities.Genre, "title": authorities.Title,
}

// eadHeading is an access point's text, with the house style that a new one is given too.
type eadHeading struct {
	text string
	// holder has the text, or is nil if that is in pieces or in the attribute normal.
	holder          *xmledit.Element
	inNormal        bool
	stopped, spaced bool
}

func (d *ead) read(e *xmledit.Element) (h eadHeading, ok bool) {
	text, ok := e.AllText()
	parts := e.All("part")
	switch {
	case strings.TrimSpace(e.Attr("normal")) != "":
		text, ok, h.inNormal = e.Attr("normal"), true, true
	case len(parts) == 1 && len(parts[0].Children) == 0 && parts[0].Attr("localtype") == "":
		h.holder = parts[0]
		fallthrough
	case len(parts) > 0:
		text = joinParts(e, parts)
	case len(e.Children) == 0:
		h.holder = e
	}
	text = norm.NFC.String(strings.Join(strings.Fields(text), " "))
	if h.spaced = strings.Contains(text, " -- "); h.spaced {
		text = strings.ReplaceAll(text, " -- ", "--")
	}
	if h.text = text; !marc.EndsInAbbreviation(text) {
		h.text, h.stopped = strings.CutSuffix(text, ".")
	}
	return h, ok
}

func (h eadHeading) styled(text string) string {
	if h.spaced {
		// An open date keeps its hyphen.
		text = strings.ReplaceAll(strings.ReplaceAll(text, "--", " -- "), " -- -", "- -- ")
	}
	if h.stopped && !bibfield.IsClosed(text) {
		text += "."
	}
	return text
}

var subdivisionParts = []string{"v", "x", "y", "z", "topical", "geographic", "temporal", "genreform", "genre_form", "subdivision"}

// joinParts supplies the punctuation that EAD3's parts may lack.
func joinParts(e *xmledit.Element, parts []*xmledit.Element) (text string) {
	isName := strings.HasSuffix(e.Local, "name") && e.Local != "geogname"
	for _, part := range parts {
		next, _ := part.AllText()
		next = strings.TrimSpace(next)
		switch kind := strings.ToLower(part.Attr("localtype")); {
		case next == "" || text == "":
		case slices.Contains(subdivisionParts, kind) || !isName && len(kind) != 1:
			text += "--"
		case len(kind) == 1 || strings.HasPrefix(next, "(") || strings.HasSuffix(text, ","):
			text += " "
		case e.Local == "corpname":
			text = strings.TrimSuffix(text, ".") + ". "
		default:
			text += ", "
		}
		text += next
	}
	return text
}

// attributeNames are those of the link and the role.
func (d *ead) attributeNames() (link, role string) {
	if d.version == ead3 {
		return "identifier", "relator"
	}
	return "authfilenumber", "role"
}

func (d *ead) cleanPoint(r record, e *xmledit.Element, terms *itemTerms) {
	h, ok := d.read(e)
	if !ok {
		r.pass.Problem(r.place, "<"+e.Name+"> is left as it was: it holds an entity that XML does not define, or bytes of another encoding")
	}
	if !ok || h.text == "" {
		return
	}
	v := d.valueOf(e, h)
	if v.Occupation = e.Local == "occupation"; !v.Field.Controlled() {
		return
	}
	o := r.pass.Value(v)
	if e.Local == "occupation" || e.Local == "function" {
		own := *o
		own.FAST, o = nil, &own // these are no subjects
	}
	if o.Converted() && (v.Role != "" || h.inNormal) {
		r.pass.Problem(r.place, "<"+e.Name+"> is left as it was: its role or its own wording would be lost in "+o.Text)
		return
	}
	if terms.note(r, e, v, o) {
		return
	}
	switch {
	case h.inNormal && o.Text != h.text:
		e.SetAttr("normal", h.styled(o.Text))
	case o.Text != h.text:
		h.holder.SetText(h.styled(o.Text))
	case v.Fixed && o.Record != nil && !d.in.NoLinks && !strings.EqualFold(o.Record.Heading, h.text):
		e.SetAttr("normal", o.Record.Heading)
	}
	if _, role := d.attributeNames(); len(o.Roles) > 0 {
		e.SetAttr(role, strings.Join(o.Roles, ", "))
	}
	if o.Record != nil {
		d.link(e, o, v)
	} else if o.Source != "" && e.Attr("source") != "" {
		e.SetAttr("source", bibfield.SourceOf(nil).Code(false))
	}
}

func (d *ead) valueOf(e *xmledit.Element, h eadHeading) format.Value {
	link, role := d.attributeNames()
	t, name, kind := eadTypes[e.Local], e.Local, profile.Subject
	v := format.Value{Text: h.text, Role: e.Attr(role), Language: languageOf(e)}
	v.Guarded, v.Fixed = true, h.holder == nil && !h.inNormal
	isName, subdivided := strings.HasSuffix(name, "name") && t != authorities.Place, strings.Contains(h.text, "--")
	about := strings.HasPrefix(e.Attr("encodinganalog"), "6") || strings.EqualFold(v.Role, "subject") || subdivided
	switch {
	case e.Parent.Local == "origination":
		name, kind = "origination", profile.Name
	case isName && about:
		name += " as subject"
	case t == authorities.Family && !isAddedEntry(e, v.Role):
		// As in a 600, most families are established in LCSH.
	case isName:
		kind = profile.Name
	case t == authorities.Place:
		kind = profile.Place
	case t == authorities.Genre:
		kind = profile.Genre
	}
	switch v.Field, v.TakesRoles = d.in.Fields.Tagged(name, "", kind), isName && v.Role == ""; {
	case subdivided && kind != profile.Genre:
		v.Types = []authorities.Type{authorities.Subject}
	case t == authorities.Corporate:
		v.Types = []authorities.Type{t, authorities.Meeting, authorities.Place}
	case t != "" && t != authorities.Genre:
		v.Types = []authorities.Type{t}
	}
	v.Authorities = eadSource(e.Attr("source"), t, subdivided)
	v.Established = isName && claimsHeading(e.Attr("source"), t)
	id := e.Attr(link)
	if parts := e.All("part"); id == "" && len(parts) == 1 {
		id = parts[0].Attr(link)
	}
	if v.IDs = linksIn(id); v.IDs == nil && len(v.Authorities) > 0 {
		if bare, ok := authorities.ParseIDIn(authorities.Scheme(v.Authorities[0]), id); ok {
			v.IDs = append(v.IDs, bare)
		}
	}
	return v
}

// isAddedEntry reports whether an access point is said to have had a hand in the papers, and not to be their subject.
func isAddedEntry(e *xmledit.Element, role string) bool {
	return role != "" || strings.HasPrefix(e.Attr("encodinganalog"), "7")
}

// eadSource is nil for a term that names no vocabulary. ArchivesSpace writes "ingest" for one.
func eadSource(code string, t authorities.Type, subdivided bool) []authorities.Authority {
	if code = strings.ToLower(strings.TrimSpace(code)); code == "" || code == "ingest" {
		return nil
	}
	stated := format.SourceAuthorities(code, t)
	switch {
	case stated == nil:
		return []authorities.Authority{profile.Local}
	case subdivided && vocabulary.ByCode(code) == vocabulary.Of(authorities.LCNAF):
		return append(stated, authorities.LCSH) // the name is of the name file, and its subdivisions are not
	}
	return stated
}

// link keeps source and link true of the outcome's record, and adds them if asked to. A link that we cannot read, or to the same identity in another file, stays.
func (d *ead) link(e *xmledit.Element, o *format.Outcome, v format.Value) {
	link, _ := d.attributeNames()
	holder := e
	if at := slices.IndexFunc(e.Children, func(part *xmledit.Element) bool { return part.Attr(link) != "" }); at >= 0 && e.Attr(link) == "" {
		holder = e.Children[at]
	}
	adding, stale := !d.in.NoLinks, slices.ContainsFunc(v.IDs, o.Contradicts) || o.Supersedes(holder.Attr(link))
	unlinked := holder.Attr(link) == ""
	if stale || unlinked && adding {
		setOrRemove(holder, link, o.Record.URI())
	}
	own := stale || unlinked || slices.Contains(v.IDs, o.Record.Self())
	if v.Authorities == nil && adding && own || v.Authorities != nil && !slices.Contains(v.Authorities, o.Record.Authority) {
		e.SetAttr("source", bibfield.SourceOf(o.Record).Code(v.Field.Kind == profile.Genre))
	}
}
