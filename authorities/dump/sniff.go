package dump

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/dump/internal/unpack"
	"authrecon/authorities/internal/rdf"
	"authrecon/authorities/internal/xmlstream"
)

var (
	errEmpty   = errors.New("it is empty; download it again")
	errWebPage = errors.New("it is a web page or a server's error message, not a dump; " +
		"the download probably failed, so save the file again from a browser")
	errOtherXML = errors.New("it is XML, but not RDF/XML, MARCXML or VIAF clusters; " +
		"from id.loc.gov, save the record as RDF/XML, N-Triples or MARC/XML")
	errOtherJSON = errors.New("it is JSON, but not JSON-LD; use the publisher's dump, " +
		"or save the headings as CSV and load that with --authority NAME")
	errVIAFJSON = errors.New("it is a search result in VIAF's JSON, a form in which no dump is published; " +
		"ask VIAF for XML or RDF instead")
	errVIAFMARC = errors.New("it is VIAF's MARC dump, which has no established headings; use clusters-rdf.nt.gz or clusters.xml.gz")
	errBinary   = errors.New("it is not text, nor packed with gzip, zip, tar or bzip2; if it is another kind of archive, unpack it first")
	errNoDump   = errors.New("it is not a dump from LC, FAST or VIAF; if it is your own list of headings, name it with --authority NAME")
)

// The starts of the syntaxes. Those that may follow a damaged line or a comment
// are looked for on any line.
var (
	webPage     = regexp.MustCompile(`(?is)^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<(!doctype html|html|head|body|title|h1|error)[\s>]`)
	marcStart   = regexp.MustCompile(`^\s*(\d{5}[a-z][a-z ][ -~]{3}[\d ]{7}|=LDR\s|=001\s)`)
	xmlStart    = regexp.MustCompile(`^\s*(\d+\s+)?<(\?xml|!--|!DOCTYPE|(\w+:)?\w+(\s[^>]*=|>\s*<\w[\w:]*[\s>]))`)
	xmlKind     = regexp.MustCompile(`<(?:\w+:)?(RDF|VIAFCluster|leader|controlfield)[\s/>]`)
	emptySearch = regexp.MustCompile(`<(\w+:)?numberOfRecords[^>]*>0<`)
	jsonStart   = regexp.MustCompile(`^\s*(\[\s*)*\{\s*"`)
	jsonLD      = regexp.MustCompile(`"@(context|graph|id)"\s*:`)
	turtleLine  = regexp.MustCompile(`(?i)^@?(prefix\s+[\w.-]*:|base)\s*<|^<[^>\s]+>\s+a\s`)
	tripleLine  = regexp.MustCompile(`^(<[^>\s]+>|_:\S+)\s*<[^>\s]+:|^# (BEGIN /|Start of [a-z]+\d)`)
	linkLine    = regexp.MustCompile(`^"?https?://viaf\.org/viaf/\d+/?"?\s+"?\w+[|@]`)
)

// reader reads one unpacked member to its end.
type reader func(text *bufio.Reader) error

// readerFor tells the syntax from the start of a text, or says why it cannot be loaded.
func (f *fileReading) readerFor(head []byte) (reader, error) {
	if read := f.exportReaderFor(head); read != nil {
		return read, nil
	}
	start := head[:min(len(head), 4096)]
	switch {
	case len(head) < unpack.SniffSize && len(bytes.TrimSpace(head)) == 0:
		return nil, errEmpty
	case webPage.Match(start):
		return nil, errWebPage
	case marcStart.Match(start):
		return f.readMARC, nil
	case xmlStart.Match(start):
		return f.xmlReaderFor(head)
	case jsonStart.Match(start) && jsonLD.Match(head):
		return f.readJSONLD, nil
	case jsonStart.Match(start) && bytes.Contains(head, []byte("VIAFCluster")):
		return nil, errVIAFJSON
	case jsonStart.Match(start):
		return nil, errOtherJSON
	}
	if read := f.lineReaderFor(head); read != nil {
		return read, nil
	}
	if read, err := f.readerAfterPreamble(head); read != nil || err != nil {
		return read, err
	}
	switch {
	case f.local() != "":
		return f.readList, nil
	case bytes.IndexByte(start, 0) >= 0:
		return nil, errBinary
	}
	return nil, errNoDump
}

var (
	comments = regexp.MustCompile(`^(?:\s*(?:(?:#|//)[^\r\n]*[\r\n]|/\*(?s:.*?)\*/))+`)
	jsonLine = regexp.MustCompile(`(?m)^[ \t]*(\[\s*)*\{\s*"`)
)

// readerAfterPreamble finds JSON or XML after comments, and JSON-LD after any lines, which would otherwise pass for a list of headings.
// It gives nil and no error if there is neither.
func (f *fileReading) readerAfterPreamble(head []byte) (reader, error) {
	size, isComment := len(comments.Find(head)), true
	if rest := head[size:]; size == 0 || !jsonStart.Match(rest) && !xmlStart.Match(rest) && !webPage.Match(rest) {
		at := jsonLine.FindIndex(head)
		if at == nil || at[0] == 0 || !jsonLD.Match(head[at[0]:]) {
			return nil, nil
		}
		size, isComment = at[0], false
	}
	read, err := f.readerFor(head[size:])
	if err != nil {
		return nil, err
	}
	// Empty lines take the preamble's place, so that the others keep their numbers.
	lineEnds := bytes.Repeat([]byte("\n"), bytes.Count(head[:size], []byte("\n")))
	return func(text *bufio.Reader) error {
		if _, _ = text.Discard(size); !isComment { // cannot fail: the bytes were peeked
			f.statements++
			if err := f.Skip(1, errors.New("text before the JSON-LD")); err != nil {
				return err
			}
		}
		return read(bufio.NewReaderSize(io.MultiReader(bytes.NewReader(lineEnds), text), text.Size()))
	}, nil
}

func (f *fileReading) xmlReaderFor(head []byte) (reader, error) {
	switch kind := xmlKind.FindSubmatch(head); {
	case kind == nil && emptySearch.Match(head):
		return f.readClusters, nil
	case kind == nil:
		return nil, errOtherXML
	case string(kind[1]) == "RDF":
		return f.readRDFXML, nil
	case string(kind[1]) == "VIAFCluster":
		return f.readClusters, nil
	case bytes.Contains(head, []byte(`tag="001">viaf`)):
		return nil, errVIAFMARC
	}
	return f.readMARC, nil
}

func (f *fileReading) lineReaderFor(head []byte) reader {
	for line := range bytes.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		switch line = bytes.TrimSpace(line); {
		case turtleLine.Match(line), tripleLine.Match(line) && bytes.HasSuffix(line, []byte(";")):
			return f.readTurtle
		case tripleLine.Match(line) && (line[0] != '#' || !bytes.Contains(head, []byte("@prefix"))):
			return f.readNTriples
		case linkLine.Match(line):
			return f.readVIAFLinks
		case bytes.HasPrefix(line, []byte(`{"@context"`)):
			return nil
		}
	}
	return nil
}

func (f *fileReading) readNTriples(text *bufio.Reader) error {
	return rdf.ReadNTriples(text, newTripleSink(f), &f.statements)
}

func (f *fileReading) readTurtle(text *bufio.Reader) error {
	return rdf.ReadTurtle(text, newTripleSink(f), &f.statements)
}

func (f *fileReading) readJSONLD(text *bufio.Reader) error {
	return rdf.ReadJSONLD(text, newTripleSink(f), &f.statements)
}

func (f *fileReading) readRDFXML(text *bufio.Reader) error {
	return rdf.ReadXML(text, newTripleSink(f), &f.statements)
}

var errNoClusterNumber = errors.New("the cluster has no viafID")

// readClusters reads VIAF's own XML: a cluster on each line, or clusters in any wrapper.
func (f *fileReading) readClusters(text *bufio.Reader) error {
	f.hasRecords = true // a saved search may have found nothing
	return xmlstream.Read(text, xmlstream.Handler{
		Chooses: func(_, name xml.Name) bool { return name.Local == "VIAFCluster" },
		Skip:    f.Skip,
		Count:   &f.statements,
		Visit: func(part xmlstream.Part) error {
			for _, e := range part.Elements {
				var err error
				if c := model.ClusterFromXML(e); c == nil {
					err = f.Skip(part.Line, errNoClusterNumber)
				} else if err = f.saw(authorities.VIAF); err == nil {
					err = f.collector.addCluster(c, f.collector.members)
				}
				if err != nil {
					return err
				}
			}
			return nil
		},
	})
}
