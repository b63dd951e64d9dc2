package allot

// Limits are the constraints on a model.
type Limits struct {
	// MaxAtoms is finite, and allows for MinRate.
	MaxAtoms float64
	MinRate  float64
	// Continuous says whether continuous mass is allowed.
	Continuous bool
}

// Allow reports whether m is within the limits, give or take rounding.
func (l Limits) Allow(m Model) bool {
	atoms, _ := m.Totals()
	if atoms > l.MaxAtoms || m.Continuous > 0 && !l.Continuous {
		return false
	}
	return len(m.Levels) == 0 || m.Levels[len(m.Levels)-1].Rate >= l.MinRate*(1-1e-12)
}
