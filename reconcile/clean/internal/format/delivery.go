package format

// Delivery decides which of a file's records are written, and divides them into batches.
// A format uses it in the last walk only, for each record in turn:
//
//	if !d.Takes(changed) { leave the record out }
//	if d.Full() { write the file's end; flush; d.NextFile(); write the file's start }
//	write the record
//
// A nil Delivery takes every record into one file.
type Delivery struct {
	ChangedOnly bool
	// BatchSize is the most records in one file, or 0.
	BatchSize int
	// OnNextFile sends what is then written to Pass.Out into a new file.
	OnNextFile func() error
	// Records counts those that were offered, and Changed those of them that changed.
	Records, Changed int

	inFile int
}

// Takes reports whether a record is to be written. One that cannot be read has not changed.
func (d *Delivery) Takes(changed bool) bool {
	if d == nil {
		return true
	}
	if d.Records++; changed {
		d.Changed++
	} else if d.ChangedOnly {
		return false
	}
	d.inFile++
	return true
}

// Full reports whether the record just taken belongs in a new file.
func (d *Delivery) Full() bool { return d != nil && d.BatchSize > 0 && d.inFile > d.BatchSize }

// NextFile starts that file. The format must have flushed all of the last one to Pass.Out.
func (d *Delivery) NextFile() error {
	d.inFile = 1
	return d.OnNextFile()
}

// StartFile begins the next file of a folder, which has its own BatchSize.
func (d *Delivery) StartFile(batchSize int) { d.BatchSize, d.inFile = batchSize, 0 }
