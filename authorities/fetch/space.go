package fetch

import (
	"cmp"
	"errors"
	"strings"

	"authrecon/internal/packfile"
)

// Space compares what files need of the disk with what it has, in bytes.
type Space struct {
	// Download is what remains to be downloaded.
	Download int64
	// Load is an estimate of what loading the files takes besides.
	Load int64
	Free int64
}

// ErrNoSpace means that the disk is too small for the files and their load.
var ErrNoSpace = errors.New("there is too little free disk")

// CheckSpace returns ErrNoSpace, with the figures, if the files would not fit.
// Any other error means that the system would not say what is free.
func (c *Client) CheckSpace(files []*File) (s Space, err error) {
	for _, f := range files {
		// No honest size comes near the limit, which keeps the sums from overflowing.
		size := min(cmp.Or(f.Size, f.source.size), 1<<50)
		s.Download += max(size-f.Held, 0)
		if strings.HasSuffix(f.Name, packfile.Extension) {
			s.Load += 2 * size
		} else {
			s.Load += int64(float64(size) * f.source.room)
		}
	}
	if s.Free, err = c.freeSpace(c.options.Dir); err == nil && s.Download+s.Load > s.Free {
		err = ErrNoSpace
	}
	return s, err
}

// Estimate is what one of Names needs of the disk that holds dir, going by its last known size.
func Estimate(dir, name string) (s Space, err error) {
	d, err := lookUp(published(), name)
	if err != nil {
		return s, err
	}
	s.Download, s.Load = d.size, int64(float64(d.size)*d.room)
	s.Free, err = freeSpace(dir)
	return s, err
}
