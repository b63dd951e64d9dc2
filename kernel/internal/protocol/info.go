package protocol

// Info is what a kernel says of itself.
type Info struct {
	Implementation string   `json:"implementation"`
	Version        string   `json:"implementation_version"`
	Banner         string   `json:"banner"`
	Language       Language `json:"language_info"`
}

// Language describes the language of the cells. Clients store it in the notebook.
type Language struct {
	Name           string `json:"name"`
	Version        string `json:"version"`
	MIMEType       string `json:"mimetype"`
	FileExtension  string `json:"file_extension"`
	PygmentsLexer  string `json:"pygments_lexer"`
	CodeMirrorMode string `json:"codemirror_mode"`
}

type kernelInfoReply struct {
	outcome
	Info
	ProtocolVersion   string   `json:"protocol_version"`
	Debugger          bool     `json:"debugger"`
	SupportedFeatures []string `json:"supported_features"`
	HelpLinks         []string `json:"help_links"`
}

func (s *server) kernelInfo(struct{}) kernelInfoReply {
	return kernelInfoReply{
		outcome: succeeded, Info: s.Info, ProtocolVersion: protocolVersion,
		SupportedFeatures: []string{}, HelpLinks: []string{},
	}
}
