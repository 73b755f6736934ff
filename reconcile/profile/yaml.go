package profile

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
	"github.com/hbollon/go-edlib"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// Limits that keep the YAML parser's work small.
const (
	// MaxBytes is the size of the largest profile.
	MaxBytes = 1 << 20
	maxDepth = 16
	maxKeys  = 10_000
	maxItems = 50_000
)

// decode gives the text of a file as editors save it.
func decode(data []byte) (string, error) {
	if len(data) > MaxBytes {
		return "", errors.New("a profile may have at most 1 MB; load a long list of values as a local list")
	}
	if len(data) > 1 && (data[0] == 0 || data[1] == 0 || data[0] >= 0xfe && data[1] >= 0xfe) {
		order := unicode.LittleEndian
		if data[0] == 0 {
			order = unicode.BigEndian
		}
		var err error
		if data, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("read UTF-16: %w", err)
		}
	}
	text := string(bytes.TrimPrefix(data, []byte("\ufeff")))
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(strings.TrimRight(text, "\x1a"))
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " \t")
		switch {
		case !utf8.ValidString(line) || strings.Contains(line, "\x00"):
			return "", fmt.Errorf("line %d is not UTF-8 text; save the profile as plain text in UTF-8", i+1)
		case strings.HasPrefix(strings.TrimLeft(lines[i], " "), "\t") && !strings.HasPrefix(strings.TrimSpace(line), "#"):
			return "", fmt.Errorf("line %d is indented with a tab; use spaces", i+1)
		case curlyQuoted.MatchString(line):
			return "", fmt.Errorf(`line %d has curly quotation marks, as a word processor types them; use straight ones (")`, i+1)
		}
	}
	return norm.NFC.String(strings.Join(lines, "\n")), nil
}

var curlyQuoted = regexp.MustCompile(`^[^#"']*(?:: |- |\[|, )[“‘„][^“”‘’]*[”’“](?:$|,|\]| +#)`)

// parseYAML returns the one document in the text.
func parseYAML(text string) (ast.Node, error) {
	tokens := lexer.Tokenize(text)
	if err := checkSize(tokens); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0)
	var fault yaml.Error
	if errors.As(err, &fault) && fault.GetToken() != nil {
		return nil, fmt.Errorf("line %d: this is not valid YAML (%.200s); check the indentation and the quotation marks here and on the line before",
			fault.GetToken().Position.Line, fault.GetMessage())
	}
	if err != nil {
		return nil, fmt.Errorf("this is not valid YAML: %w", err)
	}
	documents := slices.DeleteFunc(file.Docs, func(d *ast.DocumentNode) bool {
		return d.Body == nil || d.Body.Type() == ast.DirectiveType
	})
	switch len(documents) {
	case 0:
		return nil, errEmptyProfile
	case 1:
		return documents[0].Body, nil
	}
	return nil, fmt.Errorf("line %d: a second YAML document starts here; a file holds one profile", lineOf(documents[1].Body))
}

func checkSize(tokens token.Tokens) error {
	brackets, keys, onLine, line := 0, 0, 0, 0
	for i, t := range tokens {
		if t.Position.Line != line {
			line, onLine = t.Position.Line, 0
		}
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(brackets-1, 0)
		case token.SequenceEntryType, token.MappingKeyType, token.TagType, token.AnchorType:
			onLine++
		case token.MappingValueType:
			keys++
		}
		if brackets+onLine > maxDepth {
			return fmt.Errorf("line %d is nested more than %d deep, which no profile is", line, maxDepth)
		}
		if keys > maxKeys || i > 2*maxItems {
			return fmt.Errorf("line %d: a profile may have at most %d keys and %d items; load a long list as a local list", line, maxKeys, maxItems)
		}
	}
	return nil
}

func lineOf(n ast.Node) int {
	if n == nil || n.GetToken() == nil {
		return 1
	}
	return n.GetToken().Position.Line
}

// reader takes values out of YAML nodes and collects the faults, so that a user sees several at once.
type reader struct{ faults []error }

const maxFaults = 10

func (r *reader) fault(n ast.Node, format string, args ...any) {
	if len(r.faults) < maxFaults {
		r.faults = append(r.faults, fmt.Errorf("line %d: %s", lineOf(n), fmt.Sprintf(format, args...)))
	}
}

type entry struct {
	key       string
	at, value ast.Node
}

// entries reads a mapping whose keys must be among known.
func (r *reader) entries(n ast.Node, what string, known []string) []entry {
	mapping, ok := n.(ast.MapNode)
	if !ok {
		if n.Type() != ast.NullType {
			r.fault(n, "expected lines of the form %q here, such as %q", what+": value", known[0]+": ...")
		}
		return nil
	}
	var entries []entry
	for it := mapping.MapRange(); it.Next(); {
		key := oneOf(r, it.Key(), what, known)
		switch {
		case key == "":
		case slices.ContainsFunc(entries, func(e entry) bool { return e.key == key }):
			r.fault(it.Key(), "%q is given twice; keep one", key)
		default:
			entries = append(entries, entry{key, it.Key(), it.Value()})
		}
	}
	return entries
}

// text is a scalar as it was typed: 020 stays "020", and no stays "no".
func (r *reader) text(n ast.Node) string {
	switch n := n.(type) {
	case *ast.StringNode:
		return n.Value
	case *ast.LiteralNode:
		return n.Value.Value
	case *ast.NullNode:
		return ""
	case *ast.AnchorNode, *ast.AliasNode, *ast.TagNode:
		r.fault(n, "a value that starts with &, * or ! needs quotation marks; profiles have no YAML anchors or tags")
	case ast.ScalarNode:
		return n.GetToken().Value
	default:
		r.fault(n, "expected one value here; put it in quotation marks if it has a colon or brackets")
	}
	return ""
}

// items reads a list, or one value as a list of one.
func items(n ast.Node) []ast.Node {
	list := []ast.Node{n}
	if sequence, ok := n.(*ast.SequenceNode); ok {
		list = slices.Clone(sequence.Values)
	}
	return slices.DeleteFunc(list, func(item ast.Node) bool { return item == nil || item.Type() == ast.NullType })
}

func (r *reader) texts(n ast.Node) []string {
	var texts []string
	for _, item := range items(n) {
		if text := strings.TrimSpace(r.text(item)); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

func (r *reader) flag(n ast.Node) bool {
	switch text := r.text(n); strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "y", "on", "1":
		return true
	case "false", "no", "n", "off", "0":
	default:
		r.fault(n, "expected true or false, not %.80q", text)
	}
	return false
}

// oneOf reads one of the known words in any letter case, and gives "" after a fault.
func oneOf[T ~string](r *reader, n ast.Node, what string, known []T) T {
	before := len(r.faults)
	text := r.text(n)
	word := T(strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(strings.TrimSpace(text))))
	if slices.Contains(known, word) {
		return word
	}
	if len(r.faults) == before {
		r.fault(n, "there is no %s %.80q; %s", what, text, advice(string(word), known))
	}
	return ""
}

// advice names the word that was probably meant, or else all of them.
func advice[T ~string](typed string, known []T) string {
	words := make([]string, len(known))
	for i, word := range known {
		words[i] = string(word)
		if len(typed) > 3 && len(typed) < 40 && edlib.OSADamerauLevenshteinDistance(strings.ToLower(typed), words[i]) <= 1+len(typed)/8 {
			return fmt.Sprintf("use %q if you meant that", word)
		}
	}
	return "use one of " + strings.Join(words, ", ")
}
