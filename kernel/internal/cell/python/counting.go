package python

import (
	"math"
	"math/big"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
)

// This file has the functions of math that work on whole numbers.

var errNegative = fault.Value.Errorf("the numbers must not be negative")

// falling is n (n-1) ... (n-k+1), for k <= n.
func falling(n, k int64) (*big.Int, error) {
	// The mean logarithm of the factors is at least log(n) - 1.
	if err := checkBits(float64(k) * (math.Log2(float64(n)+1) - math.Log2E)); err != nil {
		return nil, err
	}
	return new(big.Int).MulRange(n-k+1, n), nil
}

// perm is also factorial, which has no k.
func perm(c Call) (starlark.Value, error) {
	var n, k int64
	if err := c.Unpack("n", &n, "k?", &k); err != nil {
		return nil, err
	}
	if len(c.Args)+len(c.Kwargs) == 1 {
		k = n
	} else if c.Name() == "factorial" {
		return nil, fault.Type.Errorf("factorial takes one argument")
	}
	return ways(n, k, func() (*big.Int, error) { return falling(n, k) })
}

func comb(c Call) (starlark.Value, error) {
	var n, k int64
	if err := c.Unpack("n", &n, "k", &k); err != nil {
		return nil, err
	}
	return ways(n, k, func() (*big.Int, error) {
		fewer := min(k, n-k)
		ordered, err := falling(n, fewer)
		if err != nil {
			return nil, err
		}
		return ordered.Quo(ordered, new(big.Int).MulRange(1, fewer)), nil
	})
}

// ways settles the edge cases of taking k of n things, and leaves the rest to count.
func ways(n, k int64, count func() (*big.Int, error)) (starlark.Value, error) {
	switch {
	case n < 0 || k < 0:
		return nil, errNegative
	case k > n:
		return starlark.MakeInt(0), nil
	case k == 0:
		return starlark.MakeInt(1), nil
	}
	result, err := count()
	if err != nil {
		return nil, err
	}
	return starlark.MakeBigInt(result), nil
}

func gcd(c Call) (starlark.Value, error) {
	divisor := new(big.Int)
	for _, arg := range c.Args {
		n, ok := arg.(starlark.Int)
		if !ok {
			return nil, fault.Type.Errorf("gcd needs whole numbers")
		}
		divisor.GCD(nil, nil, divisor, n.BigInt())
	}
	return starlark.MakeBigInt(divisor), c.UnpackNamed()
}

func isqrt(c Call) (starlark.Value, error) {
	var n starlark.Int
	if err := c.Unpack("n", &n); err != nil {
		return nil, err
	}
	if n.Sign() < 0 {
		return nil, errNegative
	}
	return starlark.MakeBigInt(new(big.Int).Sqrt(n.BigInt())), nil
}
