package fetch

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"

	"github.com/rogpeppe/go-internal/robustio"
)

// Download brings the file to disk, verifies it, and returns its path. The file
// gets the server's date. f is brought up to date, since the server's file may
// have changed after Find. What arrived before an error is kept for the next try.
func (c *Client) Download(ctx context.Context, f *File) (string, error) {
	r, err := c.readReceipt(f)
	if err != nil {
		return "", err
	}
	d := &download{Client: c, file: f, version: r.version}
	if f.SHA256 != "" && sizeOf(c.wholePath(f)) > 0 {
		// A kept file may have been damaged since, so it is verified like any other.
		if err := robustio.Rename(c.wholePath(f), c.partPath(f)); err != nil {
			return "", err
		}
	}
	d.complete = f.Size > 0 && f.Held == f.Size
	d.furthest = f.Held
	if err := c.retry(ctx, longTries, func() error { return d.attempt(ctx) }); err != nil {
		// A server may describe a file that it then refuses to give.
		if f.Held = sizeOf(c.partPath(f)); isRefusal(err) && f.Held == 0 {
			if other, _ := c.findAmong(ctx, f.source, f.others); other != nil {
				c.notice("%s was refused, so %s is tried.", f.URL, other.URL)
				*f = *other
				return c.Download(ctx, f)
			}
		}
		return "", explain(f.source, f.address, err)
	}
	return c.wholePath(f), nil
}

// download is the state of one call to Download.
type download struct {
	*Client
	file *File
	// version is that of the bytes in the part file.
	version version
	// complete is set if the part file needs no more bytes.
	complete bool
	// pieced is set unless the part file came in one response of this run.
	pieced bool
	// furthest is the most that has been held.
	furthest int64
}

func (d *download) attempt(ctx context.Context) (err error) {
	if d.pieced = true; !d.complete {
		err = d.transfer(ctx)
	}
	if d.complete = false; err == nil {
		err = d.finish(ctx)
	}
	if _, local := errors.AsType[*fs.PathError](err); local {
		return permanent{fmt.Errorf("%w; free some space, or name another folder with --data", err)}
	}
	if held := sizeOf(d.partPath(d.file)); err != nil && held > d.furthest {
		d.furthest = held
		return advanced{err}
	}
	return err
}

// transfer asks for what the part file lacks, and appends it.
func (d *download) transfer(ctx context.Context) error {
	held, header := sizeOf(d.partPath(d.file)), http.Header{}
	if validator := d.version.ifRange(); held > 0 && validator != "" {
		header.Set("Range", fmt.Sprintf("bytes=%d-", held))
		header.Set("If-Range", validator)
	}
	response, err := d.request(ctx, http.MethodGet, d.file.address, header)
	if hasStatus(err, http.StatusRequestedRangeNotSatisfiable) && header.Get("Range") != "" {
		return nil // there is no more; verifying shows whether that is so
	}
	if err != nil {
		return err
	}
	defer response.Body.Close()
	body := bufio.NewReaderSize(response.Body, 256<<10)
	switch offered, start := versionOf(response); {
	case start == 0:
		if err := d.begin(offered, body, held); err != nil {
			return err
		}
	case start != held || !offered.same(d.version):
		// Some servers send a range whatever If-Range says.
		return cmp.Or(d.Remove(d.file), errors.New("the server sent a part that does not fit, so the download starts over"))
	}
	return d.append(body)
}

// begin starts the part file afresh, but not for an error page, which must not cost what is held.
func (d *download) begin(offered version, body *bufio.Reader, held int64) error {
	head, err := body.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if kindOf(head) == notADump {
		return permanent{errNotADump}
	}
	if held > 0 && offered.same(d.version) {
		d.notice("The server cannot resume %s, so the download starts over.", d.file.Name)
	} else if held > 0 {
		d.notice("%s may have changed on the server, so the download starts over.", d.file.Name)
	}
	d.version, d.pieced, d.file.SHA256 = offered, false, ""
	d.file.describe(offered)
	return cmp.Or(d.Remove(d.file), os.MkdirAll(filepath.Dir(d.partPath(d.file)), 0o755), d.writeReceipt(d.file, offered, ""))
}

func (d *download) append(body io.Reader) error {
	part, err := os.OpenFile(d.partPath(d.file), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644)
	if err != nil {
		return err
	}
	at := Progress{Name: d.file.Name, Done: sizeOf(part.Name()), Total: d.version.Size}
	_, err = io.Copy(part, io.TeeReader(body, &meter{at, d.options.OnProgress}))
	if err == nil && sizeOf(part.Name()) < d.version.Size {
		err = io.ErrUnexpectedEOF
	}
	return cmp.Or(err, part.Sync(), part.Close())
}

// finish verifies the part file and gives it its name.
func (d *download) finish(ctx context.Context) error {
	part := d.partPath(d.file)
	size := sizeOf(part)
	sum, err := verify(ctx, part, &meter{Progress{Name: d.file.Name, Checking: true, Total: size}, d.options.OnProgress})
	_, local := errors.AsType[*fs.PathError](err)
	switch {
	case ctx.Err() != nil || local:
		return cmp.Or(context.Cause(ctx), err)
	case errors.Is(err, errNotADump) && !d.pieced:
		return cmp.Or(d.Remove(d.file), error(permanent{err}))
	case errors.Is(err, io.ErrUnexpectedEOF) && d.version.Size == 0 && size > d.furthest:
		return err // with no length given, a cut connection looks like the end
	case err != nil && d.pieced:
		return cmp.Or(d.Remove(d.file), errors.New("what was downloaded is damaged, so the download starts over"))
	case err != nil:
		return cmp.Or(d.Remove(d.file), error(permanent{fmt.Errorf("the file is damaged on the server (%w); try again another day", err)}))
	}
	d.version.Size = size
	d.file.describe(d.version)
	d.file.SHA256, d.file.Held = sum, size
	if date := d.file.Modified; !date.IsZero() {
		_ = os.Chtimes(part, date, date) // where a disk refuses, the download's date is near enough
	}
	return cmp.Or(d.writeReceipt(d.file, d.version, sum), robustio.Rename(part, d.wholePath(d.file)))
}

// meter reports the bytes that are written to it.
type meter struct {
	at     Progress
	report func(Progress)
}

func (m *meter) Write(p []byte) (int, error) {
	m.at.Done += int64(len(p))
	m.report(m.at)
	return len(p), nil
}
