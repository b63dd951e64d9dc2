package mathml

import "strings"

// pairs makes a table of commands from names and meanings in turn.
func pairs(text string) map[string]string {
	fields, table := strings.Fields(text), map[string]string{}
	for i := 0; i < len(fields); i += 2 {
		table[`\`+fields[i]] = fields[i+1]
	}
	return table
}

func set(names string) map[string]bool {
	table := map[string]bool{}
	for name := range strings.FieldsSeq(names) {
		table[`\`+name] = true
	}
	return table
}

var (
	letters = pairs(`alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι
		kappa κ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ
		chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω
		ell ℓ hbar ℏ aleph ℵ Re ℜ Im ℑ infty ∞ partial ∂ nabla ∇ emptyset ∅ varnothing ∅ top ⊤ bot ⊥ angle ∠
		square □ dagger † ldots … dots … cdots ⋯ vdots ⋮ ddots ⋱ % % # # $ $ & & _ _`)

	operators = pairs(`pm ± mp ∓ times × div ÷ cdot ⋅ ast ∗ star ⋆ circ ∘ bullet ∙ oplus ⊕ otimes ⊗ cap ∩ cup ∪
		wedge ∧ land ∧ vee ∨ lor ∨ neg ¬ setminus ∖ backslash \ bmod mod mod mod colon : prime ′
		le ≤ leq ≤ leqslant ⩽ ge ≥ geq ≥ geqslant ⩾ lt < gt > ne ≠ neq ≠ ll ≪ gg ≫ lesssim ≲ gtrsim ≳ prec ≺ succ ≻
		preceq ⪯ succeq ⪰ approx ≈ sim ∼ simeq ≃ cong ≅ equiv ≡ asymp ≍ propto ∝ doteq ≐ triangleq ≜ coloneqq ≔
		in ∈ notin ∉ ni ∋ subset ⊂ subseteq ⊆ supset ⊃ supseteq ⊇ mid ∣ parallel ∥ perp ⟂ forall ∀ exists ∃
		to → rightarrow → gets ← leftarrow ← leftrightarrow ↔ longrightarrow ⟶ mapsto ↦ uparrow ↑ downarrow ↓
		Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ Longrightarrow ⟹ implies ⟹ iff ⟺ int ∫ iint ∬ oint ∮
		{ { } } lbrace { rbrace } langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉
		vert | lvert | rvert | | ‖ Vert ‖ lVert ‖ rVert ‖`)

	// largeOperators and limitWords take their limits above and below in a displayed formula.
	largeOperators = pairs(`sum ∑ prod ∏ coprod ∐ bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀ bigoplus ⨁ bigotimes ⨂`)
	limitWords     = set(`lim liminf limsup max min sup inf det gcd Pr`)
	words          = set(`log ln lg exp sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh arg deg dim ker`)

	accents = pairs(`hat ^ widehat ^ tilde ~ widetilde ~ bar ¯ dot ˙ ddot ¨ check ˇ vec → overrightarrow → overbrace ⏞`)

	delimiterSizes = pairs(`big 1.2em Big 1.8em bigg 2.4em Bigg 3em`)
)

const thin, wordSpace = "0.17em", "0.33em"

var spaces = map[string]string{
	`\!`: "0em", `\,`: thin, `\:`: "0.22em", `\;`: "0.28em", `\quad`: "1em", `\qquad`: "2em",
	"\\\x20": wordSpace, "\\\n": wordSpace,
}

var textStyles = map[string]string{
	`\textbf`: ` style="font-weight: bold"`, `\textit`: ` style="font-style: italic"`, `\texttt`: ` style="font-family: monospace"`,
}

var matrices = map[string][2]string{
	"matrix": {}, "pmatrix": {"(", ")"}, "bmatrix": {"[", "]"}, "Bmatrix": {"{", "}"}, "vmatrix": {"|", "|"}, "Vmatrix": {"‖", "‖"},
}

var columnLetters = map[rune]string{'l': "left", 'c': "center", 'r': "right"}

// cellStyles align a table's cells. Chromium heeds only the prefixed values.
var cellStyles = map[string]string{
	"center": "text-align: center",
	"tight":  "padding: 0",
	"left":   "text-align: left; text-align: -webkit-left",
	"right":  "text-align: right; text-align: -webkit-right",
	"before": "text-align: right; text-align: -webkit-right; padding-right: 0",
	"after":  "text-align: left; text-align: -webkit-left; padding-left: 0",
}

// An alphabet gives the code points of A, of 0 and of α, where it has them.
// irregular lists the letters that were in Unicode before the rest, each before its form.
type alphabet struct {
	capitals, digits, greek rune
	irregular               string
}

var alphabets = map[string]alphabet{
	`\mathrm`:     {},
	`\mathit`:     {},
	`\mathbf`:     {capitals: '𝐀', digits: '𝟎'},
	`\boldsymbol`: {capitals: '𝑨', digits: '𝟎', greek: '𝜶'},
	`\mathsf`:     {capitals: '𝖠', digits: '𝟢'},
	`\mathtt`:     {capitals: '𝙰', digits: '𝟶'},
	`\mathbb`:     {capitals: '𝔸', digits: '𝟘', irregular: "CℂHℍNℕPℙQℚRℝZℤ"},
	`\mathfrak`:   {capitals: '𝔄', irregular: "CℭHℌIℑRℜZℨ"},
	`\mathcal`:    script,
	`\mathscr`:    script,
}

var script = alphabet{capitals: '𝒜', irregular: "BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ"}
