package clean

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// fileFields are the fields as one file of a folder has left them.
type fileFields struct {
	profile *profile.Profile
	altered map[*format.Field]format.Field
}

// startFile forgets the last file of a folder. The next has the usual profile of its format, as it would alone.
func (s *fieldSet) startFile(usualProfile string) (err error) {
	p := s.profile
	if !s.named {
		if p, err = profile.Builtin(usualProfile); err != nil {
			return err
		}
	}
	if !slices.Contains(s.used, p.Name) {
		s.used = append(s.used, p.Name)
	}
	s.restore(fileFields{profile: p})
	return nil
}

// current is what the file just opened has made of the fields.
func (s *fieldSet) current() fileFields {
	own := fileFields{profile: s.profile}
	for f, given := range s.given {
		if *f == given {
			continue
		}
		if own.altered == nil {
			own.altered = map[*format.Field]format.Field{}
		}
		own.altered[f] = *f
	}
	return own
}

// restore makes the fields those of one file of several.
func (s *fieldSet) restore(own fileFields) {
	s.profile = own.profile
	for f, given := range s.given {
		if altered, ok := own.altered[f]; ok {
			given = altered
		}
		*f = given
	}
}

func (s *fieldSet) profileNames() string { return cmp.Or(strings.Join(s.used, ", "), s.profile.Name) }
