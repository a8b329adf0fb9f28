package report

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"strings"

	"github.com/packflat/packflat/flat"
)

var (
	//go:embed page/page.html
	pageHTML string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/page.js
	pageScript string
)

// HTML returns the report as one page that loads nothing else.
//
// The page holds the JSON report as data, and its script shows names only as text nodes. A content
// security policy lets no other script run.
func HTML(result *flat.Result) ([]byte, error) {
	data, err := json.Marshal(newDocument(result)) // which escapes "<", so no name can end the element
	if err != nil {
		return nil, err
	}
	// A browser hashes the script after making its line ends LF, and Git may have checked it out with CRLF.
	script := strings.ReplaceAll(pageScript, "\r\n", "\n")
	hash := sha256.Sum256([]byte(script))
	return []byte(strings.NewReplacer(
		"{{hash}}", base64.StdEncoding.EncodeToString(hash[:]),
		"{{style}}", pageStyle,
		"{{data}}", string(data),
		"{{script}}", script,
	).Replace(pageHTML)), nil
}
