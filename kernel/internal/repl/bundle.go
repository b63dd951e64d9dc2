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

// Filled returns b with an empty map for each nil one: Jupyter takes {} but not null.
func (b Bundle) Filled() Bundle {
	if b.Data == nil {
		b.Data = map[string]json.RawMessage{}
	}
	if b.Metadata == nil {
		b.Metadata = map[string]json.RawMessage{}
	}
	return b
}
