// Package page turns a notebook into one HTML page that needs no script, no
// other file and no network.
package page

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html"
	"html/template"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/scan"
	"github.com/hiprofile/hiprofile/kernel/internal/ipynb"
	"github.com/hiprofile/hiprofile/kernel/internal/version"
)

var (
	//go:embed page.html
	layoutText string
	layout     = template.Must(template.New("page").Parse(layoutText))
)

type document struct {
	Title, Version string
	Cells          []cell
}

// A cell has Prose, or Code and Outputs.
type cell struct {
	Prose   template.HTML
	Code    []span
	Outputs []output
}

// A span is a piece of code in one colour.
type span struct{ Class, Text string }

// An output is the first of HTML, Image and Text that it has.
type output struct {
	HTML  template.HTML
	Image template.URL
	Text  string
	Alarm bool
}

// Render returns the page of a notebook that has just been run. Its path gives
// the folder of its images, and the title if it has no heading.
func Render(nb *ipynb.Notebook, path string) ([]byte, error) {
	doc := document{Version: version.String()}
	for _, c := range nb.Cells {
		switch {
		case strings.TrimSpace(string(c.Source)) == "":
		case c.Type == ipynb.Markdown:
			prose, err := markdown(c, filepath.Dir(path))
			if err != nil {
				return nil, err
			}
			if doc.Title == "" {
				doc.Title = heading(prose)
			}
			doc.Cells = append(doc.Cells, cell{Prose: template.HTML(prose)})
		case c.Type == ipynb.Code:
			doc.Cells = append(doc.Cells, cell{Code: highlight(string(c.Source)), Outputs: outputs(c)})
		default:
			doc.Cells = append(doc.Cells, cell{Outputs: []output{{Text: string(c.Source)}}})
		}
	}
	if doc.Title == "" {
		doc.Title = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	var page bytes.Buffer
	err := layout.Execute(&page, doc)
	return page.Bytes(), err
}

var (
	firstHeading = regexp.MustCompile(`(?s)<h1[^>]*>(.*?)</h1>`)
	markup       = regexp.MustCompile(`(?s)<annotation.*?</annotation>|<[^>]*>`)
)

func heading(prose string) string {
	if m := firstHeading.FindStringSubmatch(prose); m != nil {
		return html.UnescapeString(markup.ReplaceAllString(m[1], ""))
	}
	return ""
}

var classes = map[scan.Kind]string{
	scan.Comment: "comment", scan.Keyword: "keyword", scan.Number: "number",
	scan.String: "string", scan.Bytes: "string", scan.FormatStart: "string", scan.FormatText: "string", scan.FormatEnd: "string",
}

func highlight(code string) []span {
	var spans []span
	done := 0
	for _, t := range scan.Tokens(code) {
		if class := classes[t.Kind]; class != "" {
			spans = append(spans, span{Text: code[done:t.Offset]}, span{class, t.Text})
			done = t.End()
		}
	}
	return append(spans, span{Text: code[done:]})
}

func outputs(c *ipynb.Cell) []output {
	var shown []output
	for _, o := range c.Outputs {
		switch o.Type {
		case ipynb.Stream:
			shown = append(shown, output{Text: string(o.Text), Alarm: o.Name == "stderr"})
		case ipynb.Error:
			shown = append(shown, output{Text: strings.Join(o.Traceback, "\n"), Alarm: true})
		default:
			value := output{Image: template.URL(image(o.Data)), Text: o.Data.Text(ipynb.Plain)}
			// Fresh HTML is package display's, which escapes all text. That of a skipped cell may be anyone's.
			if !c.HasTag(ipynb.TagSkip) {
				value.HTML = template.HTML(o.Data.Text(ipynb.HTML))
			}
			shown = append(shown, value)
		}
	}
	return shown
}

// image returns the best picture among the forms as a data URL, or "".
func image(forms ipynb.Data) string {
	for _, mime := range []string{ipynb.SVG, ipynb.PNG, "image/jpeg", "image/gif", "image/webp"} {
		encoded := forms.Text(mime)
		if content, err := base64.StdEncoding.DecodeString(encoded); err == nil && encoded != "" {
			return dataURL(mime, content)
		} else if encoded != "" && mime == ipynb.SVG {
			return dataURL(mime, []byte(encoded))
		}
	}
	return ""
}

func dataURL(mime string, content []byte) string {
	return "data:" + mime + ";base64," + base64.StdEncoding.EncodeToString(content)
}
