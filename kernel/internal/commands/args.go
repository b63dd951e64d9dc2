package commands

import (
	"math"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

// The parameters that several commands share. A type named xArg is one
// parameter that reads itself, and xArgs is a struct of parameters to embed.

type seedArgs struct {
	Seed uint64 `default:"0" help:"the seed of all random choices"`
}

type drawArgs struct {
	N    int64  `min:"1" help:"how many observations to draw"`
	Seed uint64 `help:"which random draw to make, such as seed=1; the same seed repeats the draw"`
}

// sizeArg is a number of observations, which may have a fraction, as n / 2 does.
type sizeArg float64

func (*sizeArg) Kind() string { return "a finite number from 0" }

func (n *sizeArg) Unpack(v starlark.Value) error {
	x, err := catalog.Number(v)
	if *n = sizeArg(x); err != nil || x < 0 || math.IsInf(x, 0) {
		return catalog.ErrKind
	}
	return nil
}

type sizeArgs struct {
	N sizeArg `help:"the number of observations"`
}

type furtherArgs struct {
	M sizeArg `help:"the number of further observations"`
}

// fractionArg is a probability that is neither 0 nor 1.
type fractionArg float64

func (*fractionArg) Kind() string { return "a number between 0 and 1, such as 0.95" }

func (f *fractionArg) Unpack(v starlark.Value) error {
	x, err := catalog.Number(v)
	if *f = fractionArg(x); err != nil || x <= 0 || x >= 1 {
		return catalog.ErrKind
	}
	return nil
}

// baseArg is the base of a logarithm. The zero value is e.
type baseArg struct{ base float64 }

func (*baseArg) Kind() string { return "a number above 1" }

func (b *baseArg) Unpack(v starlark.Value) (err error) {
	if b.base, err = catalog.Number(v); err != nil || b.base <= 1 || math.IsInf(b.base, 0) {
		return catalog.ErrKind
	}
	return nil
}

// convert changes an entropy from nats to this base.
func (b baseArg) convert(nats float64) float64 {
	if b.base == 0 {
		return nats
	}
	return nats / math.Log(b.base)
}

type unitArgs struct {
	Base baseArg `default:"None" help:"the base of the logarithm: 2 gives bits, and None nats"`
}

type orderArgs struct {
	Q float64 `min:"0" help:"the order: 0 counts species, 1 is exp(entropy), 2 is the inverse of Simpson's sum"`
}
