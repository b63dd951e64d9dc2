def state(f):
    return f.levels, f.continuous, f.steps

fails(last_fit, "nothing has been fitted")
d = dataset("beetles")

# A chain continues exactly, whatever is looked at in between, and also from a file.
whole = d.fit(method="mcmc", seed=7, steps=60)
f = d.fit(method="mcmc", seed=7, steps=25)
check(last_fit() == f and f != whole)
start = f.distribution
f.save("25.fit")
check(f.run(20) == f)
[shown(f), f.logprob, f.trace, f.check(), plot(f, kind="trace"), plot(f, kind="check")]
equal(state(f.run(15)), state(whole))
equal((f.steps, f.trace[-1]["step"]), (60, 60))
restored = load_fit("25.fit")
equal((restored.distribution, restored.data, restored.options), (start, d, {"method": "mcmc", "seed": 7}))
equal(state(restored.run(35)), state(whole))
equal(provenance().files["path"], ["25.fit"])
equal(sum(f.check()["observed"]), 112)
check("60 steps" in [row["value"] for row in whos() if row["name"] == "f"][0])
equal(json.decode(json.encode(f))["logprob"], f.logprob)

write_file("cut.fit", file_text("25.fit")[:200])
fails(lambda: load_fit("cut.fit"), "cannot load cut.fit")
fails(lambda: load_fit("absent.fit"), "cannot load absent.fit")
fails(lambda: load_fit("."), "not a regular file")

# A refit keeps the options that it is not given, and leaves its parent alone.
capped = f.refit(max_support=150)
check(capped.support <= 150 and capped.converged)
equal(capped.options, {"max_support": 150, "method": "mcmc", "seed": 7})
equal(state(f), state(whole))
equal(capped.refit(max_support=None, seed=0, method="auto", steps=3).options, {})
check(capped.refit(min_prob=0.005).levels[-1][0] >= 0.005 * (1 - 1e-9))
fewer = d.with_prevalence(1, 40)
other = capped.refit(fewer)
check(other.data == fewer and other.support <= 150)
check(d.fit(min_prob="auto").min_prob > 0 and d.fit().min_prob == None)
check(Profile("1^30 2^1 9^1").fit(allow_continuous=False).continuous == 0)

fails(lambda: f.refit(max_support=100), "112")
fails(lambda: f.refit(maxsupport=200), "did you mean max_support")
fails(lambda: f.refit(600), "data must be a Profile, got 600")
fails(lambda: d.fit(min_prob="atuo"), '"auto"')
fails(lambda: d.fit(steps=-1), "at least 0")
fails(lambda: f.probability(238), "237")
fails(lambda: plot(Profile("2^10").fit(), kind="trace"), "nothing to plot")

# The introduction of the paper, compared.
short = Profile(sequence="@@#")
t = compare(short.fit(), short, {"three": uniform(3)})
equal(t["name"], ["high-profile", "empirical", "three"])
near(t["logprob"], [math.log(1 / 4), math.log(2 / 9), math.log(2 / 9)])
near(t["difference"][1], math.log(8 / 9))
equal(compare(uniform(2), uniform(3))["logprob"], [None, None])
near(compare(uniform(2), data=short)["logprob"], [math.log(1 / 4)])
check(None in compare(short.fit(), Profile("2^2").fit())["difference"])
check(None in compare(short.fit(), Profile("2^2").empirical())["difference"])
fails(lambda: compare(f, 3), "3 is not a profile")

# For 2^10 the best fit on k symbols is uniform, up to the optimum of 12.
pairs = Profile("2^10").fit()
s = sweep(pairs, max_support=[9, 10, 11, 12, 20])
equal(s["logprob"][0], None)
near(s["logprob"][1:], [math.log(math.factorial(k) / math.factorial(k - 10) / k ** 20) for k in [10, 11, 12, 12]])
equal([g and g.support for g in s.fits], [None, 10, 11, 12, 12])
check(last_fit() == pairs)

# For 2^100 that likelihood is 1.92 nats below its top somewhere between these two.
def logprob(k):
    return sum([math.log(k - i) for i in range(100)]) - 200 * math.log(k)

top = max([logprob(k) for k in range(100, 200)])
above = [k for k in range(100, 200) if logprob(k) > top - 1.92][0]
check(above - 1 <= sweep(Profile("2^100").fit(), max_support=[above - 1, above]).lower_limit <= above)

equal(sweep(pairs, data={"few": Profile("2^2"), "many": Profile("2^10")}, max_support=11)["support"], [2, 11])
equal(sweep(pairs, allow_continuous=[True, False])["allow_continuous"], [True, False])

fails(lambda: sweep(pairs, max_support=20), "exactly one option")
fails(lambda: sweep(pairs, max_support=[20], seed=[1]), "exactly one option")
fails(lambda: sweep(pairs, max_support=[20, "many"]), "whole number")
fails(lambda: sweep(pairs, max_support=[3, 4]), "no value of max_support")
fails(lambda: sweep(pairs, seed=range(10 ** 9)), "from 1 to 1000")
