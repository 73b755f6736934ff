package localfile

import (
	"cmp"
	"context"
	"net/url"
	"regexp"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

const (
	baseSetting = "base"
	codeSetting = "code"
)

// Settings are the library's. Either may be "".
type Settings struct {
	// Base stands before an id in a record's URI. Without it there are no URIs.
	Base string `json:"base"`
	// Code is the MARC organisation code, for 003 and 040.
	Code string `json:"code"`
}

func (t *tables) settings() (s Settings, err error) {
	if s.Base, err = t.setting(baseSetting); err == nil {
		s.Code, err = t.setting(codeSetting)
	}
	return s, err
}

// Settings gives the library's settings.
func (f *File) Settings(ctx context.Context) (s Settings, err error) {
	err = f.read(ctx, func(t *tables) error {
		s, err = t.settings()
		return err
	})
	return s, err
}

var organisationCode = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9:/-]{0,15}$`)

// Set changes the settings. A new base changes every URI, and no id.
func (f *File) Set(ctx context.Context, who string, s Settings) error {
	base, err := parseBase(s.Base)
	if err != nil {
		return err
	}
	code := strings.TrimSpace(s.Code)
	if code != "" && !organisationCode.MatchString(code) {
		return refuse("%.40q is not a MARC organisation code, which has up to 16 letters, digits and hyphens", code)
	}
	return f.change(ctx, who, func(t *tables) error { return cmp.Or(t.set(codeSetting, code), t.setBase(base)) })
}

func (t *tables) setBase(base string) error {
	if old, err := t.setting(baseSetting); err != nil || old == base {
		return err
	}
	revision, err := t.logChange("", setBase, []byte(base), "")
	return cmp.Or(err, t.set(baseSetting, base), t.exec("UPDATE local_records SET revision = ?, changed = ?", revision, t.now.Unix()))
}

// plainAddress needs no escaping in any format.
var plainAddress = regexp.MustCompile(`^[\w.~:/?#@!&+=%-]{1,200}$`)

// parseBase ends the base in a slash, unless it ends in another sign after which an id can be told.
func parseBase(text string) (string, error) {
	base := strings.TrimSpace(text)
	if base == "" {
		return "", nil
	}
	u, err := url.Parse(base)
	if err != nil || !plainAddress.MatchString(base) {
		u = &url.URL{}
	}
	if isWeb := u.Scheme == "http" || u.Scheme == "https"; !isWeb || u.Host == "" || u.User != nil {
		return "", refuse("%.80q cannot be the base of URIs; give a web address of the library's own, such as https://example.org/names/", base)
	}
	for _, a := range authorities.Published() {
		if theirs, err := url.Parse(vocabulary.Of(a).URI); err == nil && strings.EqualFold(theirs.Host, strings.TrimPrefix(u.Host, "www.")) {
			return "", refuse("%s is a publisher's address; give one of the library's own", u.Host)
		}
	}
	if !strings.ContainsAny(base[len(base)-1:], "/#:=") {
		base += "/"
	}
	return base, nil
}
