package parse

import (
	"math/big"
	"strconv"
	"strings"

	"go.starlark.net/syntax"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/scan"
)

// MaxDigits is Python's limit too; reading a number takes quadratic time.
const MaxDigits = 4300

func (p *parser) number() syntax.Expr {
	at, written := p.at(), p.next().Text
	if len(written) > MaxDigits {
		p.failAt(at, "a number may have at most %d digits", MaxDigits)
	}
	digits := strings.ReplaceAll(written, "_", "")
	x := &syntax.Literal{Token: syntax.INT, TokenPos: at, Raw: written}
	hasBase := strings.ContainsAny(digits, "xXoObB")
	if !hasBase && strings.ContainsAny(digits, ".eE") {
		value, _ := strconv.ParseFloat(digits, 64) // Overflow gives infinity, as in Python.
		x.Token, x.Value = syntax.FLOAT, value
		return x
	}
	if !hasBase && digits[0] == '0' && strings.Trim(digits, "0") != "" {
		p.failAt(at, "a whole number cannot start with 0")
	}
	if n, _ := new(big.Int).SetString(digits, 0); n.IsInt64() {
		x.Value = n.Int64()
	} else {
		x.Value = n
	}
	return x
}

// strings reads adjacent strings and f-strings as one.
func (p *parser) strings() syntax.Expr {
	at := p.at()
	var pieces []syntax.Expr
	for {
		switch p.peek().Kind {
		case scan.String:
			pieces = append(pieces, text(at, p.next().Value))
		case scan.FormatStart:
			p.next()
			pieces = append(pieces, p.formatPieces()...)
			if p.peek().Kind != scan.FormatEnd {
				p.unexpected("a closing quote")
			}
			p.next()
		default:
			return join(at, pieces)
		}
	}
}

func join(at syntax.Position, pieces []syntax.Expr) syntax.Expr {
	if len(pieces) == 1 {
		return pieces[0]
	}
	return &syntax.CallExpr{Fn: dot(at, text(at, ""), "join"), Lparen: at, Args: []syntax.Expr{list(at, pieces...)}, Rparen: at}
}

// formatPieces reads the text and fields of an f-string or of a format spec.
func (p *parser) formatPieces() []syntax.Expr {
	var pieces []syntax.Expr
	for {
		switch {
		case p.peek().Kind == scan.FormatText:
			pieces = append(pieces, text(p.at(), p.next().Value))
		case p.peek().Is("{"):
			pieces = append(pieces, p.field()...)
		default:
			return pieces
		}
	}
}

// field reads {expression=!conversion:spec}.
func (p *parser) field() (pieces []syntax.Expr) {
	defer p.ascendTo(p.depth)
	p.descend()
	open := p.next()
	at, value, conversion := p.position(open), p.expressions(), ""
	if p.accept("=") {
		pieces = append(pieces, text(at, p.code[open.End():p.peek().Offset]))
		if !p.peek().Is(":") {
			conversion = "r"
		}
	}
	if p.accept("!") {
		conversion = p.name().Name
	}
	var spec syntax.Expr = text(at, "")
	if p.accept(":") {
		spec = join(at, p.formatPieces())
	}
	p.expect("}")
	return append(pieces, hook(at, Format, value, text(at, conversion), spec))
}
