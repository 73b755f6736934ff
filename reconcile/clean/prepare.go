package clean

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/lists"
	"authrecon/reconcile/profile"
)

const sampleNotice = "ONLY THE STARTER SET WAS SEARCHED. It is a small sample, so \"not found\" says nothing about the real authority files, " +
	"and a name that matched may have namesakes there. Load them, then clean the original file again."

// prepare finds which of each field's authorities are loaded, and reads the decisions.
func (d *decider) prepare(ctx context.Context) error {
	if d.view.Sample() {
		d.notice(sampleNotice)
	}
	for _, problem := range d.view.Problems() {
		d.notice(problem.Error())
	}
	if err := cmp.Or(d.checkChoices(), d.checkFAST(), d.scopeFields()); err != nil {
		return err
	}
	if d.decisions != nil {
		d.notices = append(d.notices, d.decisions.notices...)
	}
	return d.understand(ctx)
}

func (d *decider) scopeFields() error {
	loaded := loadedIn(d.view)
	fieldsLacking := map[string][]string{}
	for _, t := range d.fields.treatments {
		var missing []authorities.Authority
		if unmixed := d.fields.unmixed(t.rules, t.chosen, loaded); len(unmixed) < len(t.rules.Authorities) {
			if t.rules.Authorities = unmixed; slices.Contains(loaded, authorities.FAST) {
				d.notice("Subjects, places and genres are written in LC's forms, and not in FAST's, so that no column mixes the two. To have FAST's, choose it for the column.")
			}
		}
		isList := func(a authorities.Authority) bool { return d.view.Snapshot(a).Manifest().IsList() }
		t.loaded, missing = lists.Scope(d.view, t.rules)
		t.preferred, _ = lists.Scope(d.view, &profile.Field{Authorities: t.preferred})
		t.preferred = slices.DeleteFunc(t.preferred, func(a authorities.Authority) bool { return !isList(a) })
		if t.foreign || t.language != "" && !t.chosen {
			// A list is not the vocabulary whose code it has for a name, and AAT is no list.
			t.loaded = slices.DeleteFunc(t.loaded, func(a authorities.Authority) bool { return isList(a) == t.foreign })
		}
		if t.untouched = t.stated && len(t.loaded) == 0 && (t.foreign || t.Guarded); t.untouched && len(missing) == 0 {
			continue
		}
		if t.language != "" {
			d.notice(fmt.Sprintf("Terms of %s that are tagged %q are left alone, because the vocabularies are in English. "+
				"If they are English after all, ask for any language.", strings.Join(t.names, ", "), t.language))
			missing = nil
		}
		t.absence = "Nothing close in " + titlesOf(t.loaded) + "."
		for _, a := range missing {
			// One that is damaged must not pass for one that was never loaded.
			if _, err := d.view.Scope(a); err != nil && !errors.Is(err, index.ErrNotLoaded) {
				return err
			}
		}
		if t.chosen && len(t.rules.Authorities) == 0 {
			d.notice("None of the chosen authorities suits " + strings.Join(t.names, ", ") + ", which is not searched.")
		} else if len(missing) > 0 || len(t.loaded)+len(t.rules.Values) == 0 && t.language == "" {
			lack := cmp.Or(titlesOf(missing), "a local list")
			fieldsLacking[lack] = append(fieldsLacking[lack], t.names...)
		}
	}
	for _, lack := range slices.Sorted(maps.Keys(fieldsLacking)) {
		names := slices.Compact(slices.Sorted(slices.Values(fieldsLacking[lack])))
		if shown := 5; len(names) > shown+1 {
			names = append(names[:shown], fmt.Sprintf("%d more", len(names)-shown))
		}
		d.notice(fmt.Sprintf("Not loaded, and so not searched for %s: %s.", strings.Join(names, ", "), lack))
	}
	return nil
}

func titlesOf(searched []authorities.Authority) string {
	titles := make([]string, len(searched))
	for i, a := range searched {
		titles[i] = a.Title()
	}
	return strings.Join(titles, ", ")
}
