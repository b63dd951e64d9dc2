package python

import (
	"math"
	"math/big"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
)

// mathModule is Python's. Starlark's own lacks half of it, and gives NaN where Python gives an error.
func mathModule() *module {
	m := newModule("math",
		NewFunction("acos(x)", "The arc cosine.", unary(math.Acos)),
		NewFunction("acosh(x)", "The inverse hyperbolic cosine.", unary(math.Acosh)),
		NewFunction("asin(x)", "The arc sine.", unary(math.Asin)),
		NewFunction("asinh(x)", "The inverse hyperbolic sine.", unary(math.Asinh)),
		NewFunction("atan(x)", "The arc tangent.", unary(math.Atan)),
		NewFunction("atan2(y, x)", "The angle of the point (x, y).", ofTwo(math.Atan2)),
		NewFunction("atanh(x)", "The inverse hyperbolic tangent.", unary(math.Atanh)),
		NewFunction("ceil(x)", "The least whole number at or above x.", toWhole(math.Ceil)),
		NewFunction("comb(n, k)", "The number of ways to choose k of n things.", comb),
		NewFunction("copysign(x, y)", "x with the sign of y.", ofTwo(math.Copysign)),
		NewFunction("cos(x)", "The cosine.", unary(math.Cos)),
		NewFunction("cosh(x)", "The hyperbolic cosine.", unary(math.Cosh)),
		NewFunction("degrees(x)", "Radians as degrees.", unary(func(x float64) float64 { return x * (180 / math.Pi) })),
		NewFunction("erf(x)", "The error function.", unary(math.Erf)),
		NewFunction("erfc(x)", "1 - erf(x).", unary(math.Erfc)),
		NewFunction("exp(x)", "e to the power x.", unary(math.Exp)),
		NewFunction("expm1(x)", "exp(x) - 1, accurate near 0.", unary(math.Expm1)),
		NewFunction("fabs(x)", "The absolute value, as a float.", unary(math.Abs)),
		NewFunction("factorial(n)", "The product of 1 to n.", perm),
		NewFunction("floor(x)", "The greatest whole number at or below x.", toWhole(math.Floor)),
		NewFunction("fmod(x, y)", "The remainder of x / y, with the sign of x.", ofTwo(math.Mod)),
		NewFunction("fsum(items)", "The sum, as a float.", fsum),
		NewFunction("gamma(x)", "The gamma function.", unary(math.Gamma)),
		NewFunction("gcd(*numbers)", "The greatest common divisor.", gcd),
		NewFunction("hypot(x, y)", "The distance of the point (x, y) from the origin.", ofTwo(math.Hypot)),
		NewFunction("isclose(a, b, rel_tol=1e-09, abs_tol=0.0)", "Whether two numbers are nearly equal.", isclose),
		NewFunction("isfinite(x)", "Whether x is neither infinite nor NaN.", test(isFinite)),
		NewFunction("isinf(x)", "Whether x is infinite.", test(func(x float64) bool { return math.IsInf(x, 0) })),
		NewFunction("isnan(x)", "Whether x is NaN.", test(math.IsNaN)),
		NewFunction("isqrt(n)", "The whole part of the square root.", isqrt),
		NewFunction("lgamma(x)", "The logarithm of the gamma function's absolute value.", unary(lgamma)),
		NewFunction("log(x, base)", "The logarithm, natural unless a base is given.", log),
		NewFunction("log10(x)", "The logarithm to base 10.", logBy(log10)),
		NewFunction("log1p(x)", "log(1 + x), accurate near 0.", unary(math.Log1p)),
		NewFunction("log2(x)", "The logarithm to base 2.", logBy(math.Log2)),
		NewFunction("perm(n, k)", "The number of ways to line up k of n things.", perm),
		NewFunction("pow(x, y)", "x to the power y, as a float.", ofTwo(floatPower)),
		NewFunction("prod(items, start=1)", "The product.", prod),
		NewFunction("radians(x)", "Degrees as radians.", unary(func(x float64) float64 { return x * (math.Pi / 180) })),
		NewFunction("sin(x)", "The sine.", unary(math.Sin)),
		NewFunction("sinh(x)", "The hyperbolic sine.", unary(math.Sinh)),
		NewFunction("sqrt(x)", "The square root.", unary(math.Sqrt)),
		NewFunction("tan(x)", "The tangent.", unary(math.Tan)),
		NewFunction("tanh(x)", "The hyperbolic tangent.", unary(math.Tanh)),
		NewFunction("trunc(x)", "x without its fraction.", toWhole(math.Trunc)),
	)
	for name, x := range map[string]float64{"e": math.E, "pi": math.Pi, "tau": 2 * math.Pi, "inf": math.Inf(1), "nan": math.NaN()} {
		m.Members[name] = starlark.Float(x)
	}
	return m
}

// A realArg unpacks any number.
type realArg float64

func (r *realArg) Unpack(v starlark.Value) error {
	x, err := format.ToFloat(v)
	*r = realArg(x)
	return err
}

func undefinedAt(c Call) error {
	args, _ := Join(c.Args, ", ")
	return fault.Value.Errorf("math.%s(%.80s) is undefined", c.Name(), args)
}

// checked refuses a result that is not finite if its arguments were.
func checked(c Call, result float64, x, y realArg) (starlark.Value, error) {
	switch {
	case math.IsNaN(float64(x)) || math.IsNaN(float64(y)):
	case math.IsNaN(result):
		return nil, undefinedAt(c)
	case math.IsInf(result, 0) && isFinite(float64(x)) && isFinite(float64(y)):
		// At x <= 1 only these overflow; the rest are infinite only at a pole.
		if x <= 1 && c.Name() != "sinh" && c.Name() != "cosh" && (c.Name() != "pow" || x == 0) {
			return nil, undefinedAt(c)
		}
		return finite(result)
	}
	return starlark.Float(result), nil
}

func unary(f func(float64) float64) func(Call) (starlark.Value, error) {
	return func(c Call) (starlark.Value, error) {
		var x realArg
		if err := c.Unpack("x", &x); err != nil {
			return nil, err
		}
		return checked(c, f(float64(x)), x, 0)
	}
}

func ofTwo(f func(x, y float64) float64) func(Call) (starlark.Value, error) {
	return func(c Call) (starlark.Value, error) {
		var x, y realArg
		if err := starlark.UnpackPositionalArgs(c.Name(), c.Args, c.Kwargs, 2, &x, &y); err != nil {
			return nil, err
		}
		return checked(c, f(float64(x), float64(y)), x, y)
	}
}

func test(holds func(float64) bool) func(Call) (starlark.Value, error) {
	return func(c Call) (starlark.Value, error) {
		var x realArg
		err := c.Unpack("x", &x)
		return starlark.Bool(holds(float64(x))), err
	}
}

func toWhole(f func(float64) float64) func(Call) (starlark.Value, error) {
	return func(c Call) (starlark.Value, error) {
		var v starlark.Value
		if err := c.Unpack("x", &v); err != nil {
			return nil, err
		}
		if n, ok := v.(starlark.Int); ok {
			return n, nil
		}
		x, err := format.ToFloat(v)
		if err != nil {
			return nil, err
		}
		return starlark.NumberToInt(starlark.Float(f(x)))
	}
}

func lgamma(x float64) float64 {
	y, _ := math.Lgamma(x)
	return y
}

// logOfWhole also takes numbers that overflow a float.
func logOfWhole(log func(float64) float64, n *big.Int) float64 {
	const keptBits = 1000
	dropped := max(n.BitLen()-keptBits, 0)
	head, _ := new(big.Int).Rsh(n, uint(dropped)).Float64()
	return log(head) + float64(dropped)*log(2)
}

func logOf(c Call, log func(float64) float64, v starlark.Value) (float64, error) {
	if n, ok := v.(starlark.Int); ok && n.Sign() > 0 {
		return logOfWhole(log, n.BigInt()), nil
	}
	x, err := format.ToFloat(v)
	if err == nil && x <= 0 {
		err = undefinedAt(c)
	}
	// On some processors math.Log is wrong below the least normal number.
	if x < 0x1p-1022 {
		return log(x*0x1p64) - 64*log(2), err
	}
	return log(x), err
}

func log(c Call) (starlark.Value, error) {
	var x, base starlark.Value
	if err := c.Unpack("x", &x, "base?", &base); err != nil {
		return nil, err
	}
	numerator, err := logOf(c, math.Log, x)
	if err != nil || base == nil {
		return starlark.Float(numerator), err
	}
	denominator, err := logOf(c, math.Log, base)
	if err != nil {
		return nil, err
	}
	return divide(starlark.Float(numerator), starlark.Float(denominator))
}

func logBy(log func(float64) float64) func(Call) (starlark.Value, error) {
	return func(c Call) (starlark.Value, error) {
		var x starlark.Value
		if err := c.Unpack("x", &x); err != nil {
			return nil, err
		}
		y, err := logOf(c, log, x)
		return starlark.Float(y), err
	}
}

// log10 is exact at the powers of ten, where math.Log10(1000) is below 3.
func log10(x float64) float64 {
	y := math.Log10(x)
	if power := math.Round(y); isFinite(y) && x == floatPower(10, power) {
		return power
	}
	return y
}

func isclose(c Call) (starlark.Value, error) {
	var a, b, relative, absolute realArg = 0, 0, 1e-9, 0
	err := c.Unpack("a", &a, "b", &b, "rel_tol?", &relative, "abs_tol?", &absolute)
	gap := max(a-b, b-a)
	return starlark.Bool(a == b || isFinite(float64(gap)) && gap <= max(relative*max(a, -a, b, -b), absolute)), err
}

func fsum(c Call) (starlark.Value, error) {
	var items starlark.Value
	if err := c.Unpack("items", &items); err != nil {
		return nil, err
	}
	c.Args, c.Kwargs = starlark.Tuple{items, starlark.Float(0)}, nil
	return sum(c)
}

func prod(c Call) (starlark.Value, error) {
	var items starlark.Value
	var product starlark.Value = starlark.MakeInt(1)
	if err := c.Unpack("items", &items, "start?", &product); err != nil {
		return nil, err
	}
	err := each(c.Thread, items, func(item starlark.Value) (err error) {
		if product, err = multiply(product, item); err != nil {
			return err
		}
		return Context(c.Thread).Err() // One step on a huge product is slow.
	})
	return product, err
}
