package tables

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/cells"
	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/format"
)

// A profile may have columns of its own for what cleaning finds out. They are filled, and nothing in them is replaced.

// roleColumn is a profile's column for the roles of a column of names.
type roleColumn struct {
	at    int
	field *format.Field
}

// viafColumn is a profile's column for the VIAF links of some columns of names.
type viafColumn struct {
	at    int
	field *format.Field
	of    []*controlled
}

func (r *reading) findOwnColumns() {
	// named finds the controlled columns that have the profile's field of this name.
	named := func(name string) (found []*controlled) {
		f := r.in.Fields.Named(name)
		for _, c := range r.controlled {
			if f != nil && c.field.Rules == f.Rules {
				found = append(found, c)
			}
		}
		return found
	}
	for at := range r.columns {
		column := &r.columns[at]
		if column.Field == nil {
			continue
		}
		rules := column.Field.Rules
		// Of several such columns, each belongs to the last column of names before it.
		if of := slices.DeleteFunc(named(rules.RolesOf), func(c *controlled) bool { return c.ownRoles != nil }); len(of) > 0 {
			after := slices.IndexFunc(of, func(c *controlled) bool { return c.at > at })
			c := of[max(cmp.Or(after+1, len(of)+1)-2, 0)]
			c.ownRoles, c.role = &roleColumn{at, column.Field}, at
			column.EvidenceFor, column.Reason = c.field.Name, "It gives the roles, and takes those that were typed into the names."
		}
		links := viafColumn{at: at, field: column.Field}
		for _, name := range rules.LinksOf {
			links.of = append(links.of, named(name)...)
		}
		if len(links.of) > 0 && !slices.ContainsFunc(r.viaf, func(other viafColumn) bool { return other.field.Rules == rules }) {
			r.viaf = append(r.viaf, links)
			column.EvidenceFor, column.Reason = links.of[0].field.Name, "It takes the VIAF links of the row's names."
			// Its links are in no order, so none is evidence for one name.
			for _, c := range r.controlled {
				c.ids = slices.DeleteFunc(c.ids, func(ids idColumn) bool { return ids.at == at })
			}
		}
	}
}

func separatorOf(f *format.Field) string { return cmp.Or(f.Rules.Separator, ";") }

// spaced is a separator as it is written.
func spaced(separator string) string {
	if separator == ";" || separator == "," {
		return separator + " "
	}
	return separator
}

// term is a role as the column's list has it, or "" if the list does not allow it.
func (o *roleColumn) term(role string) string {
	rules := o.field.Rules
	if at := slices.IndexFunc(rules.Values, func(value string) bool { return strings.EqualFold(value, role) }); at >= 0 {
		return rules.Values[at]
	} else if len(rules.Values) > 0 && !rules.Open {
		return ""
	}
	return role
}

// merged has a slot for each value, with its role. It is not ok if a role is not allowed, or its slot is taken.
func (o *roleColumn) merged(cell string, roles [][]string) (slots []string, ok bool) {
	slots = make([]string, len(roles))
	if table.Trim(cell) != "" {
		slots = strings.Split(cell, separatorOf(o.field))
	}
	for i := range slots {
		slots[i] = table.Trim(slots[i])
	}
	for i, own := range roles {
		for _, role := range own {
			switch term := o.term(role); {
			case term == "":
				return nil, false
			case len(slots) != len(roles):
				// They do not line up, so the role must be among them already.
				if !slices.ContainsFunc(slots, func(slot string) bool { return strings.EqualFold(slot, term) }) {
					return nil, false
				}
			case slots[i] == "":
				slots[i] = term
			case !strings.EqualFold(slots[i], term) && len(roles) == 1:
				slots = append(slots, term) // one name has all the roles that there are
				roles = append(roles, nil)
			case !strings.EqualFold(slots[i], term):
				return nil, false
			}
		}
	}
	return slots, true
}

// ownRolesTake reports whether the profile's column has a place for every role in the cell.
func (c *controlled) ownRolesTake(text func(int) string) bool {
	if c.ownRoles == nil {
		return false
	}
	cell := text(c.at)
	var terms [][]string
	for i, roles := range rolesIn(cell, cmp.Or(c.field.Separator, append(cells.Separators(cell), "")[0])) {
		terms = append(terms, nil)
		for _, role := range roles {
			terms[i] = append(terms[i], role.Term)
		}
	}
	_, ok := c.ownRoles.merged(text(c.ownRoles.at), terms)
	return ok
}

// writeRoles puts the roles into the profile's column, or gives the cell to add.
func (r result) writeRoles(row rowEditor) []string {
	var roles [][]string
	var slots []string
	for _, o := range r.Outcomes {
		for range max(len(o.Parts), 1) {
			roles, slots = append(roles, o.Roles), append(slots, strings.Join(o.Roles, ", "))
		}
	}
	cell := r.joined(r.slots.spread(slots))
	if own := r.ownRoles; r.intoOwnRoles && cell != "" {
		separator, was := spaced(separatorOf(own.field)), row.text(own.at)
		merged, ok := own.merged(was, roles)
		if !ok { // a decision has divided the value, and no role may be lost
			merged = append(cells.Values(was, separatorOf(own.field)), cell)
		}
		if len(slices.DeleteFunc(slices.Clone(merged), func(s string) bool { return s == "" })) > len(cells.Split(was, separatorOf(own.field))) {
			row.put(own.at, strings.TrimRight(strings.Join(merged, separator), " "))
		}
		cell = ""
	}
	if !r.roles {
		return nil
	}
	return []string{cell}
}

// fill adds the links that the cell lacks.
func (v viafColumn) fill(row rowEditor, results []result) {
	cell, separator := row.text(v.at), separatorOf(v.field)
	var have []authorities.Link
	for _, text := range cells.Values(cell, separator) {
		link, _ := authorities.ParseID(text)
		have = append(have, link)
	}
	for _, r := range results {
		for _, o := range r.values() {
			if !slices.Contains(v.of, r.controlled) || o.Record == nil || len(o.Links.VIAF) == 0 {
				continue
			}
			given := func(uri string) bool { link, _ := authorities.ParseURI(uri); return slices.Contains(have, link) }
			if slices.ContainsFunc(o.Links.VIAF, given) {
				continue
			}
			link, _ := authorities.ParseURI(o.Links.VIAF[0])
			if have, cell = append(have, link), strings.TrimRight(cell, " "+separator); cell != "" {
				cell += spaced(separator)
			}
			cell += o.Links.VIAF[0]
		}
	}
	row.put(v.at, cell)
}
