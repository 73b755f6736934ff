package native

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"

	"authrecon/api/internal/service"
	"authrecon/internal/partial"
	"authrecon/reconcile"
	"authrecon/reconcile/clean"
	"authrecon/reconcile/profile"
)

const (
	maxCleanFields     = 1000
	maxCleanFieldBytes = 1 << 20
)

// CleanFields are the parts that an upload may have.
var CleanFields = []string{
	"file", "name", "decisions", "profile", "column", "authority", "separator", "policy", "links", "any_language", "encoding", "delimiter", "sheet",
	"add_fast", "changed_only", "batch_size", "order", "reply", "api_key",
}

// spool is a temporary file.
type spool struct {
	*os.File
	release func()
}

func newSpool() (spool, error) {
	f, release, err := partial.Create("", 0o600)
	return spool{f, release}, err
}

func (s spool) remove() {
	if s.File != nil {
		_ = s.Close()
		_ = os.Remove(s.Name())
		s.release()
	}
}

// cleanUpload is a request to clean a file: a form, or the file itself with a query.
type cleanUpload struct {
	spool  spool
	file   clean.File
	fields url.Values
	// profileFile is an uploaded profile. A name in a request is never a path on the server.
	profileFile []byte
	fieldBytes  int
}

func (u *cleanUpload) close() { u.spool.remove() }

// readCleanUpload returns an upload to close even if it fails.
func readCleanUpload(r *http.Request) (*cleanUpload, error) {
	u := &cleanUpload{}
	var err error
	if u.fields, err = url.ParseQuery(r.URL.RawQuery); err != nil {
		return u, service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("the query cannot be read; write a semicolon as %%3B: %w", err)}
	}
	if mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); mediaType == "multipart/form-data" {
		err = u.readParts(r)
	} else {
		err = u.readFile(r.Body, "")
	}
	if err == nil && u.spool.File == nil {
		err = errors.New(`there is no file; send it as the form field "file", as in curl -F file=@export.csv`)
	}
	if _, ours := errors.AsType[*fs.PathError](err); err != nil && !ours {
		err = service.StatusError{Status: http.StatusBadRequest, Err: err}
	}
	u.file.Name = service.FileName(cmp.Or(u.fields.Get("name"), u.file.Name))
	return u, err
}

func (u *cleanUpload) readParts(r *http.Request) error {
	parts, err := r.MultipartReader()
	for n := 0; err == nil; n++ {
		var part *multipart.Part
		if part, err = parts.NextPart(); err == io.EOF { //nolint:errorlint // a wrapped EOF is a form that was cut short
			return nil
		} else if err != nil {
			return fmt.Errorf("the form cannot be read: %w", err)
		} else if n == maxCleanFields {
			return fmt.Errorf("the form has more than %d fields", maxCleanFields)
		}
		err = u.readPart(part)
	}
	return err
}

func (u *cleanUpload) readPart(part *multipart.Part) error {
	name := part.FormName()
	if name == "file" {
		return u.readFile(part, part.FileName())
	}
	room := maxCleanFieldBytes - u.fieldBytes
	if name == "decisions" {
		if room = clean.MaxDecisionsBytes; u.fields.Has(name) {
			return errors.New("there are two decisions files; send one")
		}
	}
	data, err := io.ReadAll(io.LimitReader(part, int64(room)+1))
	switch {
	case err != nil:
		return err
	case len(data) > room:
		return fmt.Errorf(`the form field %q is too large; the file to clean goes in the field "file"`, name)
	case name == "profile" && part.FileName() != "":
		u.profileFile = data
	default:
		u.fields.Add(name, string(data))
	}
	if name != "decisions" {
		u.fieldBytes += len(data)
	}
	return nil
}

func (u *cleanUpload) readFile(body io.Reader, name string) (err error) {
	if u.spool.File != nil {
		return errors.New("there are two files; send one at a time")
	}
	if u.spool, err = newSpool(); err != nil {
		return err
	}
	size, err := io.Copy(u.spool, body)
	u.file = clean.File{Name: name, Data: u.spool, Size: size}
	return err
}

func (u *cleanUpload) options(policy reconcile.Policy) (o clean.Options, err error) {
	for name := range u.fields {
		if !slices.Contains(CleanFields, name) {
			return o, fmt.Errorf("there is no field %.40q; the fields are %s", name, strings.Join(CleanFields[:len(CleanFields)-1], ", "))
		}
	}
	get := u.fields.Get
	o = clean.Options{
		Columns: u.fields["column"], Authorities: u.fields["authority"], Separator: get("separator"), Encoding: get("encoding"), Delimiter: get("delimiter"), Sheet: get("sheet"),
	}
	links, err := strconv.ParseBool(cmp.Or(get("links"), "true"))
	if o.NoLinks = !links; err != nil {
		return o, fmt.Errorf("links is true or false, not %.40q", get("links"))
	}
	for name, setting := range map[string]*bool{"any_language": &o.AnyLanguage, "add_fast": &o.AddFAST, "changed_only": &o.ChangedOnly} {
		if *setting, err = strconv.ParseBool(cmp.Or(get(name), "false")); err != nil {
			return o, fmt.Errorf("%s is true or false, not %.40q", name, get(name))
		}
	}
	if o.BatchSize, err = strconv.Atoi(cmp.Or(get("batch_size"), "0")); err != nil || o.BatchSize < 0 {
		return o, fmt.Errorf("batch_size is a number of records, not %.40q", get("batch_size"))
	}
	if order := get("order"); order != "" && order != "count" && order != "worth" {
		return o, fmt.Errorf("order is count or worth, not %.40q", order)
	}
	if o.Policy, err = reconcile.ParsePolicy(cmp.Or(get("policy"), string(policy))); err != nil {
		return o, err
	}
	if o.Profile, err = u.profile(); err != nil || get("decisions") == "" {
		return o, err
	}
	o.Decisions, err = clean.ReadDecisions(strings.NewReader(get("decisions")))
	return o, err
}

// profile is nil if the request names none.
func (u *cleanUpload) profile() (*profile.Profile, error) {
	switch name := u.fields.Get("profile"); {
	case len(u.profileFile) > 0:
		return profile.Parse(u.profileFile)
	case name != "":
		return profile.Resolve(name)
	}
	return nil, nil
}
