package number

import (
	"math/big"
	"regexp"
	"testing"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		cell  string
		style Style
		value int64
		class Class
	}{
		{"4611686018427387904", Point, 1 << 62, Count},
		{"4611686018427387905", Point, 0, Huge},
		{"9007199254740993.0", Point, 1<<53 + 1, Count},
		{"1e-9999", Point, 0, Fraction},
		{"-0", Point, 0, Count},
		{"−3", Point, 0, Negative},
		{"１２", Point, 12, Count},
		{"1.234", Point, 0, Fraction},
		{"1.234", Comma, 1234, Count},
		{"1.234", Style{}, 0, Unclear},
		{"0.123", Comma, 0, Fraction},
		{"1234.000", Comma, 1234, Count},
		{"12,34,567", Style{}, 1234567, Count},
		{"1.234.567,0", Style{}, 1234567, Count},
		{"1,234.567,0", Style{}, 0, Text},
		{"12 34", Point, 0, Text},
		{"01.06.2021", Comma, 0, Text},
		{"0x10", Point, 0, Text},
		{" N/A ", Point, 0, Blank},
	} {
		if value, class := c.style.Parse([]byte(c.cell)); value != c.value || class != c.class {
			t.Errorf("%q in style %v is %d of class %d, want %d of class %d", c.cell, c.style, value, class, c.value, c.class)
		}
	}
}

// FuzzParse compares plain decimal numbers with math/big.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"12", "3.0", "1.5e+01", "-2", "0.25", "1,234", "99999999999999999999"} {
		f.Add(seed)
	}
	plain := regexp.MustCompile(`^[+-]?\d{1,30}(\.\d{0,30})?([eE][+-]?\d{1,3})?$`)
	f.Fuzz(func(t *testing.T, cell string) {
		value, class := Point.Parse([]byte(cell))
		if !plain.MatchString(cell) {
			return
		}
		exact, _ := new(big.Rat).SetString(cell)
		want := Count
		switch {
		case exact.Sign() < 0:
			want = Negative
		case !exact.IsInt():
			want = Fraction
		case exact.Cmp(big.NewRat(maxCount, 1)) > 0:
			want = Huge
		}
		if class != want || class == Count && value != exact.Num().Int64() {
			t.Errorf("%q is %d of class %d, want %v of class %d", cell, value, class, exact, want)
		}
	})
}
