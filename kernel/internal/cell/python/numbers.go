package python

import (
	"math"
	"math/big"
	"strings"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/parse"
)

// numeric tells how to mend a failure of run on an object that holds a number.
func numeric(run func(Call) (starlark.Value, error)) func(Call) (starlark.Value, error) {
	return func(c Call) (starlark.Value, error) {
		result, err := run(c)
		for i := 0; err != nil && i < len(c.Args); i++ {
			if hint := format.ValueHint(c.Args[i]); hint != "" {
				return nil, fault.Type.Errorf("%s is not a number%s", c.Args[i].Type(), hint)
			}
		}
		return result, err
	}
}

func abs(c Call) (starlark.Value, error) {
	var x starlark.Value
	if err := c.Unpack("x", &x); err != nil {
		return nil, err
	}
	c.Args, c.Kwargs = starlark.Tuple{format.Number(x)}, nil
	return native(c)
}

func inBase(spec string) func(Call) (starlark.Value, error) {
	return func(c Call) (starlark.Value, error) {
		var n starlark.Int
		if err := c.Unpack("n", &n); err != nil {
			return nil, err
		}
		return text(format.Field(n, "", spec))
	}
}

func toInt(c Call) (starlark.Value, error) {
	if len(c.Args)+len(c.Kwargs) == 0 {
		return starlark.MakeInt(0), nil
	}
	return fromText(c, "a whole number")
}

func toFloat(c Call) (starlark.Value, error) { return fromText(c, "a number") }

// fromText is native, but like Python allows spaces around a number and underscores within it.
func fromText(c Call, wanted string) (starlark.Value, error) {
	if len(c.Args) == 0 {
		return native(c)
	}
	written, ok := c.Args[0].(starlark.String)
	if !ok {
		return native(c)
	}
	if len(written) > parse.MaxDigits {
		return nil, fault.Value.Errorf("a number may have at most %d digits", parse.MaxDigits)
	}
	digits := strings.ReplaceAll(strings.TrimSpace(string(written)), "_", "")
	c.Args = append(starlark.Tuple{starlark.String(digits)}, c.Args[1:]...)
	number, err := native(c)
	if err != nil && len(c.Args)+len(c.Kwargs) == 1 {
		err = fault.Value.Errorf("%s is not %s", format.Brief(written, 80), wanted)
	}
	return number, err
}

func divmod(c Call) (starlark.Value, error) {
	var x, y starlark.Value
	if err := c.Unpack("x", &x, "y", &y); err != nil {
		return nil, err
	}
	quotient, err := floorDivide(x, y)
	if err != nil {
		return nil, err
	}
	remainder, err := modulo(x, y)
	return starlark.Tuple{quotient, remainder}, err
}

func pow(c Call) (starlark.Value, error) {
	const maxBits = 1 << 13 // Beyond it a power with a modulus takes seconds.
	var base, exponent, modulus starlark.Value
	if err := c.Unpack("base", &base, "exp", &exponent, "mod??", &modulus); err != nil {
		return nil, err
	}
	if modulus == nil {
		return power(base, exponent)
	}
	a, b, ok := wholeNumbers(base, exponent)
	m, whole := modulus.(starlark.Int)
	if !ok || !whole {
		return nil, fault.Type.Errorf("pow with mod needs three whole numbers")
	}
	if m.Sign() == 0 || max(bitLength(b), bitLength(m)) > maxBits {
		return nil, fault.Value.Errorf("pow needs a mod that is not 0, and an exp and a mod of at most %d bits", maxBits)
	}
	z := new(big.Int).Exp(a.BigInt(), b.BigInt(), m.BigInt())
	if z == nil {
		return nil, fault.Value.Errorf("%v has no inverse modulo %v", a, m)
	}
	return starlark.MakeBigInt(z).Mod(m), nil
}

func round(c Call) (starlark.Value, error) {
	// A float has no digit beyond these places.
	const coarsest, finest = -309, 1074
	var number, places starlark.Value
	if err := c.Unpack("number", &number, "ndigits??", &places); err != nil {
		return nil, err
	}
	n := 0
	if places != nil {
		if err := starlark.AsInt(places, &n); err != nil {
			return nil, fault.Type.Errorf("round: ndigits: %v", err)
		}
	}
	switch x := format.Number(number).(type) {
	case starlark.Int:
		// A number has fewer digits than bits.
		rounded := roundToPlaces(new(big.Rat).SetInt(x.BigInt()), max(min(n, 0), -int(bitLength(x))))
		return starlark.MakeBigInt(rounded.Num()), nil
	case starlark.Float:
		if places == nil {
			return starlark.NumberToInt(starlark.Float(math.RoundToEven(float64(x))))
		}
		if !isFinite(float64(x)) {
			return x, nil
		}
		rounded, _ := roundToPlaces(new(big.Rat).SetFloat64(float64(x)), min(max(n, coarsest), finest)).Float64()
		return finite(math.Copysign(rounded, float64(x)))
	}
	return nil, fault.Type.Errorf("round needs a number, not %s", format.TypeName(number))
}

// roundToPlaces rounds the exact value, which is why round(2.675, 2) is 2.67.
func roundToPlaces(x *big.Rat, places int) *big.Rat {
	scale := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(places, -places))), nil))
	if places < 0 {
		scale.Inv(scale)
	}
	x.Mul(x, scale)
	floor, excess := new(big.Int).DivMod(x.Num(), x.Denom(), new(big.Int))
	if side := excess.Lsh(excess, 1).Cmp(x.Denom()); side > 0 || side == 0 && floor.Bit(0) == 1 {
		floor.Add(floor, big.NewInt(1))
	}
	return x.Quo(x.SetInt(floor), scale)
}

// sum carries the rounding error of floats along, by Neumaier's method, as Python does from 3.12.
func sum(c Call) (starlark.Value, error) {
	var items starlark.Value
	var total starlark.Value = starlark.MakeInt(0)
	if err := c.Unpack("items", &items, "start?", &total); err != nil {
		return nil, err
	}
	lost := 0.0
	err := each(c.Thread, items, func(item starlark.Value) (err error) {
		before := total
		total, err = add(before, item)
		if after, ok := total.(starlark.Float); ok {
			large, small, _ := floats(before, item)
			if math.Abs(large) < math.Abs(small) {
				large, small = small, large
			}
			lost += large - float64(after) + small
		}
		return err
	})
	if x, ok := total.(starlark.Float); ok && isFinite(lost) {
		total = x + starlark.Float(lost)
	}
	return total, err
}
