package python

import (
	"math"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
)

// maxIntBits allows a little over a million digits. Arithmetic on a whole
// number cannot be interrupted, and takes about a second at that size.
const maxIntBits = 1 << 22

func checkBits(bits float64) error {
	if bits <= maxIntBits {
		return nil
	}
	return fault.Overflow.Errorf("the result would have more than a million digits; use floats or logarithms")
}

func bitLength(n starlark.Int) float64 {
	if _, small := n.Int64(); small {
		return 64 // A bound will do, and saves an allocation.
	}
	return float64(n.BigInt().BitLen())
}

type operator func(x, y starlark.Value) (starlark.Value, error)

var arithmetic = map[string]operator{
	"+": add, "*": multiply, "/": divide, "//": floorDivide, "%": modulo, "**": power, "<<": shiftLeft,
	"-":  func(x, y starlark.Value) (starlark.Value, error) { return binary(syntax.MINUS, x, y) },
	">>": func(x, y starlark.Value) (starlark.Value, error) { return binary(syntax.GTGT, x, y) },
	"&":  bitwise(syntax.AMP), "|": bitwise(syntax.PIPE), "^": bitwise(syntax.CIRCUMFLEX),
}

// binary is Starlark's operator, with bools taken as numbers.
func binary(op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	return starlark.Binary(op, format.Number(x), format.Number(y))
}

func bitwise(op syntax.Token) operator {
	return func(x, y starlark.Value) (starlark.Value, error) {
		z, err := binary(op, x, y)
		if _, _, ok := both[starlark.Bool](x, y); ok {
			return z.Truth(), nil
		}
		return z, err
	}
}

func both[T starlark.Value](x, y starlark.Value) (a, b T, ok bool) {
	if a, ok = x.(T); ok {
		b, ok = y.(T)
	}
	return a, b, ok
}

func wholeNumbers(x, y starlark.Value) (a, b starlark.Int, ok bool) {
	return both[starlark.Int](format.Number(x), format.Number(y))
}

func isNumber(v starlark.Value) bool {
	switch v.(type) {
	case starlark.Int, starlark.Float, starlark.Bool:
		return true
	}
	return false
}

func floats(x, y starlark.Value) (a, b float64, err error) {
	if a, err = format.ToFloat(x); err == nil {
		b, err = format.ToFloat(y)
	}
	return a, b, err
}

// storedLength is the length of a value that + and * would copy, or 0.
func storedLength(v starlark.Value) float64 {
	switch v.(type) {
	case starlark.String, starlark.Bytes, starlark.Tuple, *starlark.List:
		return float64(starlark.Len(v))
	}
	return 0
}

func add(x, y starlark.Value) (starlark.Value, error) {
	if err := fault.CheckLength(storedLength(x) + storedLength(y)); err != nil {
		return nil, err
	}
	return binary(syntax.PLUS, x, y)
}

func multiply(x, y starlark.Value) (starlark.Value, error) {
	var err error
	if a, b, ok := wholeNumbers(x, y); ok {
		err = checkBits(bitLength(a) + bitLength(b))
	} else if count, ok := y.(starlark.Int); ok && storedLength(x) > 0 {
		err = fault.CheckLength(storedLength(x) * float64(count.Float()))
	} else if count, ok := x.(starlark.Int); ok && storedLength(y) > 0 {
		err = fault.CheckLength(storedLength(y) * float64(count.Float()))
	}
	if err != nil {
		return nil, err
	}
	return binary(syntax.STAR, x, y)
}

var errZeroDivision = fault.ZeroDivision.Errorf("division by zero")

func divide(x, y starlark.Value) (starlark.Value, error) {
	const exact = 1 << 53
	a, b, ok := wholeNumbers(x, y)
	if !ok || b.Sign() == 0 || max(math.Abs(float64(a.Float())), math.Abs(float64(b.Float()))) < exact {
		return binary(syntax.SLASH, x, y)
	}
	// Counts of patterns overflow a float, though their ratios do not.
	quotient, _ := new(big.Float).SetPrec(53).Quo(new(big.Float).SetInt(a.BigInt()), new(big.Float).SetInt(b.BigInt())).Float64()
	return finite(quotient)
}

func finite(x float64) (starlark.Value, error) {
	if math.IsInf(x, 0) {
		return nil, fault.Overflow.Errorf("the result is too large for a float")
	}
	return starlark.Float(x), nil
}

// inFloats reports whether Python would compute with x and y as floats.
func inFloats(x, y starlark.Value) bool {
	_, _, whole := wholeNumbers(x, y)
	return !whole && isNumber(x) && isNumber(y)
}

// floatDivMod keeps quotient*y + remainder equal to x: 1 // 0.1 is 9, where Starlark has 10.
func floatDivMod(x, y starlark.Value) (quotient, remainder starlark.Value, err error) {
	a, b, err := floats(x, y)
	if err != nil {
		return nil, nil, err
	}
	if b == 0 {
		return nil, nil, errZeroDivision
	}
	r := math.Mod(a, b)
	q := math.Round((a - r) / b)
	if r == 0 {
		r = math.Copysign(0, b)
	} else if (r < 0) != (b < 0) {
		q, r = q-1, r+b
	}
	if q == 0 {
		q = math.Copysign(0, a/b)
	}
	return starlark.Float(q), starlark.Float(r), nil
}

func floorDivide(x, y starlark.Value) (starlark.Value, error) {
	if !inFloats(x, y) {
		return binary(syntax.SLASHSLASH, x, y)
	}
	quotient, _, err := floatDivMod(x, y)
	return quotient, err
}

func modulo(x, y starlark.Value) (starlark.Value, error) {
	if template, ok := x.(starlark.String); ok {
		return text(format.Percent(string(template), y))
	}
	if !inFloats(x, y) {
		return binary(syntax.PERCENT, x, y)
	}
	_, remainder, err := floatDivMod(x, y)
	return remainder, err
}

func shiftLeft(x, y starlark.Value) (starlark.Value, error) {
	a, b, ok := wholeNumbers(x, y)
	if !ok || b.Sign() < 0 {
		return binary(syntax.LTLT, x, y)
	}
	if err := checkBits(bitLength(a) + float64(b.Float())); err != nil {
		return nil, err
	}
	return a.Lsh(uint(b.Float())), nil
}

func power(x, y starlark.Value) (starlark.Value, error) {
	if !isNumber(x) || !isNumber(y) {
		return nil, fault.Type.Errorf("** does not work on %s and %s", format.TypeName(x), format.TypeName(y))
	}
	if a, b, ok := wholeNumbers(x, y); ok && b.Sign() >= 0 {
		base := a.BigInt()
		if base.BitLen() > 1 {
			if err := checkBits(logOfWhole(math.Log2, new(big.Int).Abs(base)) * float64(b.Float())); err != nil {
				return nil, err
			}
		}
		return starlark.MakeBigInt(base.Exp(base, b.BigInt(), nil)), nil
	}
	a, b, err := floats(x, y)
	switch z := floatPower(a, b); {
	case err != nil:
		return nil, err
	case !isFinite(a) || !isFinite(b):
		return starlark.Float(z), nil
	case a == 0 && b < 0:
		return nil, errZeroDivision
	case math.IsNaN(z):
		return nil, fault.Value.Errorf("a negative number has no real fractional power")
	default:
		return finite(z)
	}
}

func isFinite(x float64) bool { return !math.IsInf(x, 0) && !math.IsNaN(x) }

func isWhole(x float64) bool { return isFinite(x) && x == math.Trunc(x) }

// floatPower takes the whole part of the exponent in extra precision. The error
// of math.Pow grows with it, which spoils such common terms as (1-p)**n.
func floatPower(x, y float64) float64 {
	rough := math.Pow(x, y)
	whole := math.Floor(y)
	fraction := y - whole
	if rough == 0 || !isFinite(rough) || !isFinite(x) || -0.5 < y && y < 1 || y == 2 || math.Abs(whole) > 1<<62 {
		return rough
	}
	const precision = 128
	product, square := big.NewFloat(1).SetPrec(precision), big.NewFloat(x).SetPrec(precision)
	for n := uint64(math.Abs(whole)); n > 0; n >>= 1 {
		if n&1 == 1 {
			product.Mul(product, square)
		}
		square.Mul(square, square)
	}
	rest := big.NewFloat(math.Pow(x, fraction)).SetPrec(precision)
	if fraction == 0.5 {
		rest.Sqrt(big.NewFloat(x))
	}
	if whole < 0 {
		product.Quo(rest, product)
	} else {
		product.Mul(rest, product)
	}
	z, _ := product.Float64()
	return z
}

// inPlace is x op= y, which changes a list, dict or set for all who hold it.
func inPlace(thread *starlark.Thread, op string, x, y starlark.Value) (starlark.Value, error) {
	refill := "update"
	switch x.(type) {
	case *starlark.List:
		refill = "extend"
	case *starlark.Dict, *starlark.Set:
	default:
		return arithmetic[op](x, y)
	}
	var err error
	if grows := op == "+" && refill == "extend" || op == "|" && refill == "update"; !grows {
		if y, err = arithmetic[op](x, y); err != nil || y.Type() != x.Type() {
			return y, err
		}
		if _, err = callMethod(thread, x, "clear"); err != nil {
			return nil, err
		}
	}
	_, err = callMethod(thread, x, refill, y)
	return x, err
}
