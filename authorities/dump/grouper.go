package dump

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/internal/extsort"
)

// grouper gathers, on disk, the statements of files that are not grouped by record.
//
// A statement about a record is sorted under the record. One about a lesser
// node (a blank node, a library's record in VIAF) is sorted under that node
// beside a pointer to its owner, and is then handed up until it reaches a record.
type grouper struct {
	dir            string
	budget         int
	records, nodes *extsort.Sorter
	value          []byte
}

// maxDepth is the longest chain in the models: record, occupation, occupation's label.
const maxDepth = 2

// maxOwners is the most records that can share a node. A library's record that is
// in more clusters identifies nothing, and each copy would cost scratch space.
const maxOwners = 16

// A node's key ends in one of these, so its owners sort before its statements.
const (
	ownerSuffix     = "\x00o"
	statementSuffix = "\x00s"
)

func newGrouper(dir string, budget int) *grouper {
	return &grouper{dir: dir, budget: budget, records: extsort.New(dir, budget), nodes: extsort.New(dir, budget)}
}

// recordKey sorts by authority, then id. A node's key never holds a tab.
func recordKey(id authorities.Link) string { return string(id.Scheme) + "\t" + id.ID }

func isRecordKey(key string) bool { return strings.Contains(key, "\t") }

// add files a packed statement under a record's or a node's key.
func (g *grouper) add(key string, packed []byte) error {
	if isRecordKey(key) {
		return g.records.Add(key, packed)
	}
	return g.nodes.Add(key+statementSuffix, packed)
}

// attach says that the node belongs to a record or to another node.
func (g *grouper) attach(node, owner string) error {
	g.value = append(g.value[:0], owner...)
	return g.nodes.Add(node+ownerSuffix, g.value)
}

// handUp moves every node's statements one step towards its record.
func (g *grouper) handUp(ctx context.Context, again bool) error {
	nodes := g.nodes
	g.nodes = extsort.New(g.dir, g.budget)
	var node []byte
	var owners []string
	return nodes.Drain(func(key, value []byte) error {
		if name := key[:len(key)-len(ownerSuffix)]; !bytes.Equal(name, node) {
			node, owners = append(node[:0], name...), owners[:0]
		}
		if bytes.HasSuffix(key, []byte(ownerSuffix)) {
			if len(owners) > maxOwners || slices.Contains(owners, string(value)) {
				return nil
			}
			owners = append(owners, string(value))
			if again && node[0] == '_' {
				return g.nodes.Add(string(key), value)
			}
			return nil
		}
		if len(owners) > maxOwners {
			return nil
		}
		for _, owner := range owners {
			if err := g.add(owner, value); err != nil {
				return err
			}
		}
		return context.Cause(ctx)
	})
}

// drain visits the statements of every record that was spoken of.
func (g *grouper) drain(ctx context.Context, visit func(authorities.Link, *model.Graph) error) error {
	for depth := 1; depth <= maxDepth; depth++ {
		if err := g.handUp(ctx, depth < maxDepth); err != nil {
			return err
		}
	}
	var current, packed []byte
	var statements model.Graph
	flush := func() error {
		if len(packed) == 0 {
			return nil
		}
		if err := statements.Unpack(packed); err != nil {
			return err
		}
		packed = packed[:0]
		scheme, id, _ := strings.Cut(string(current), "\t")
		return visit(authorities.Link{Scheme: authorities.Scheme(scheme), ID: id}, &statements)
	}
	err := g.records.Drain(func(key, value []byte) error {
		if !bytes.Equal(key, current) {
			if err := flush(); err != nil {
				return err
			}
			current = append(current[:0], key...)
		}
		if packed = append(packed, value...); len(packed) > model.MaxRecordBytes {
			return errRecordTooLarge(strings.Replace(string(key), "\t", " ", 1))
		}
		return context.Cause(ctx)
	})
	if err != nil {
		return err
	}
	return flush()
}

func errRecordTooLarge(record string) error {
	return fmt.Errorf("the record %s holds more than %d MB, which no publisher's record does; download the file again",
		record, model.MaxRecordBytes>>20)
}
