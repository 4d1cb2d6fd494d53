package report

import (
	"fmt"
	"html"
	"io"
	"strings"
)

// HTML writes one self-contained page.
func HTML(w io.Writer, reports ...Report) error {
	var text strings.Builder
	for _, r := range reports {
		if err := Text(&text, Style{}, r); err != nil {
			return err
		}
	}
	_, err := fmt.Fprintf(w, "<!DOCTYPE html>\n<meta charset=\"utf-8\"><title>hvdiag</title>\n<pre>%s</pre>\n", html.EscapeString(text.String()))
	return err
}
