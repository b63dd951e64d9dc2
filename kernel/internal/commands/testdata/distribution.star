inf = float("inf")

# Section 3 of the paper: what is short of 1 is continuous.
mixed = Distribution([0.2, 0.3])
near(mixed.levels, [(0.3, 1), (0.2, 1)])
near(mixed.continuous, 0.5)
equal((mixed.discrete_size, mixed.support, mixed.entropy()), (2, inf, inf))
equal(Distribution([]).continuous, 1)
equal(Distribution([0.5, 0.5 - 1e-10]).continuous, 0)
equal(Distribution(levels=[(0.25, 4)]), uniform(4))
equal(type(uniform(4).support), "int")
near(Profile(sequence="@@#").empirical().levels, [(2 / 3, 1), (1 / 3, 1)])

# Ten times as many DNA sequences are all new.
near(Distribution([]).new_species(1000, 10000), 10000)

# By hand, for (1/2, 1/4, 1/4).
P = Distribution([0.5, 0.25, 0.25])
near(P.entropy(base=2), 1.5)
near(P.entropy(), 1.5 * math.log(2))
near(P.renyi(2, base=2), math.log(8 / 3, 2))
near([P.hill(0), P.hill(1), P.hill(2), P.hill(inf)], [3, 2 ** 1.5, 8 / 3, 2])
near(P.missing_mass(1), 5 / 8)
near(P.expected_distinct(2), 13 / 8)
near(P.new_species(1, 1), 5 / 8)
near(P.expected_profile(2).items(), [(1, 5 / 4), (2, 3 / 8)])
near(P.distance(uniform(2)), 0.5)

near(zipf(3).levels, [(6 / 11, 1), (3 / 11, 1), (2 / 11, 1)])
near(geometric(3, 0.5).levels, [(4 / 7, 1), (2 / 7, 1), (1 / 7, 1)])
for source in [dirichlet, lognormal]:
    equal(source(20), source(20, seed=0))
    check(source(20) != source(20, seed=1))
equal(zipf(50).sample(1e3, seed=4), zipf(50).sample(1000, 4))
check(zipf(50).sample(1000, seed=4) != zipf(50).sample(1000, seed=5))

fails(lambda: Distribution(), "either probabilities or levels")
fails(lambda: Distribution([0.7, 0.7]), "1.4")
fails(lambda: Distribution([0.5, "a"]), "probabilities at index 1 must be a number")
fails(lambda: Distribution(levels=[(0.1, 2.5)]), "whole count")
fails(lambda: P.entropy(base=1), "above 1")
fails(lambda: P.sample(10), "seed is missing")
fails(lambda: P.missing_mass(-1), "from 0")

# Absurd sizes.
vast = uniform(10 ** 15)
equal(vast.support, 10 ** 15)
near(vast.entropy(base=10), 15)
equal(vast.sample(1000, seed=1).distinct, 1000)
check("1,000,000,000,000,000" in shown(vast))
for source in [zipf, dirichlet, lognormal]:
    fails(lambda: source(10 ** 12), "from 1 to")
fails(lambda: uniform(10 ** 30), "too large")
