package repl

import "encoding/json"

const plainText = "text/plain"

// Text returns a bundle that has only a plain form.
func Text(text string) Bundle {
	quoted, _ := json.Marshal(text) // A string always encodes.
	return Bundle{Data: map[string]json.RawMessage{plainText: quoted}}
}

// Text returns the plain form, or "" if there is none.
func (b Bundle) Text() string {
	var text string
	_ = json.Unmarshal(b.Data[plainText], &text)
	return text
}
