inf = float("inf")

# The introduction.
twice_once = Profile(sequence="@@#")
near(twice_once.empirical().prob(twice_once), 2 / 9)
near(uniform(2).prob(twice_once), 1 / 4)
near(uniform(12).logprob(Profile("2^10")), math.log(math.factorial(12) / 2 / 12 ** 20))
equal(uniform(2).logprob_se(twice_once), 0)
equal((uniform(1).prob(twice_once), uniform(1).logprob(twice_once)), (0, -inf))

# Section 3.
mixed = Distribution([0.3, 0.2])
near([mixed.prob(Profile("2^1")), mixed.prob(Profile("1^2"))], [0.13, 0.87])

# Table 1, Theorem 13 and Theorem 14.
for notation, levels in {
    "4^1": [(1, 1)],
    "1^4": [],
    "1^1 2^1": [(0.5, 2)],
    "1^1 3^1": [(0.5, 2)],
    "2^2": [(0.5, 2)],
    "1^2 2^1": [(0.2, 5)],
    "2^10": [(1 / 12, 12)],
}.items():
    f = Profile(notation).fit()
    near(f.levels, levels)
    check(f.proved and f.converged and f.logprob_se == 0)
f = Profile("1^2 2^1").fit()
check("Theorem 13" in f.method)
near(f.logprob, math.log(5 * 4 * 3 / 5 ** 4))
near([f.probability(1), f.probability(2), f.missing_mass, f.new_species(1)], [0.2, 0.2, 0.4, 0.4])
equal((Profile("1^1000").fit().support, Profile("1^1000").fit().continuous), (inf, 1))

# Theorem 11: for 1^1 4^1 the root is 2 - sqrt(3).
root = 2 - math.sqrt(3)
near(Profile("1^1 4^1").fit().levels, [(1 / (1 + root), 1), (root / (1 + root), 1)], 1e-6)

# Theorems 2, 3, 4, 6 and 8.
equal(Profile("1^1 2^4").bounds().max_continuous, 0)
b = Profile("1^3 2^1").bounds()
equal((b.max_continuous, b.max_levels, b.max_support), (0.6, 4, inf))
equal((Profile("2^10").bounds().max_support, Profile("2^100").bounds().min_support), (14, 112))
check("Theorem 6" in shown(Profile("2^10").bounds()))

# Corollary 15.
alpha = uniform_limit(2)
near(-alpha * math.log(1 - 1 / alpha), 2)
near(Profile("2^1000000").fit().support, alpha * 1e6, 1e-5)
equal(uniform_limit(1), inf)
