package zapfile

import (
	"bytes"
	"encoding/binary"

	segment "github.com/blevesearch/scorch_segment_api/v2"
	zap "github.com/blevesearch/zapx/v17"
)

// Load hands Bleve a segment that was written to memory.
func Load(data []byte) (segment.Segment, error) {
	var f footer
	body := data[:len(data)-zap.FooterSize]
	if err := binary.Read(bytes.NewReader(data[len(body):]), binary.BigEndian, &f); err != nil {
		return nil, err
	}
	return zap.InitSegmentBase(body, 0, f.ChunkMode, f.Documents, f.StoredAt, f.FieldsAt, nil, new(segment.Stats))
}
