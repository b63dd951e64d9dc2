def svg(p):
    p.save("p.svg")
    return file_text("p.svg")

def draws(p, *words):
    text = svg(p)
    equal([word for word in words if word not in text], [])

d = Profile(counts=[9, 4, 2, 2, 1, 1, 1], name="pond")
draws(plot(d, title="A <b> title", xlabel="across", ylabel="up"), "A &lt;b&gt; title", "across", "up")
draws(plot(d, dataset("beetles")), "pond", "beetles")
draws(plot([d, zipf(9)]), "empirical", "zipf(9, 1)")
draws(plot({"flat": uniform(5), "steep": zipf(9, 2)}), "flat", "steep")
draws(plot(uniform(5), zipf(9), labels=["one", "other"]), "one", "other")
draws(plot(Samples({"first": d, "second": d})), "first", "second")

# Values of one name are told apart by their variables.
early, late = Distribution([0.5, 0.5]), Distribution([0.9, 0.1])
draws(plot(early, late), "early", "late")

# Every way to give the same numbers.
want = svg(plot([0, 1, 2], [5, 3, 4]))
for p in [plot([5, 3, 4]), plot({0: 5, 1: 3, 2: 4}), plot([(0, 5), (1, 3), (2, 4)]), plot(range(3), (5, 3, 4)), plot(x=range(3), y=[5, 3, 4])]:
    equal(svg(p), want)
equal(len({svg(plot([5, 3, 4], kind=kind)) for kind in ["line", "scatter", "bar", "step"]}), 4)
draws(plot([1, 2], {"rise": [1, 2], "fall": [2, None]}), "rise", "fall")
draws(plot(Table({"year": [1, 2], "oak": [3, 4], "ash": [5, 6]})), "year", "oak", "ash")
check("ash" not in svg(plot(Table({"year": [1, 2], "oak": [3, 4], "ash": [5, 6]}), x="year", y="oak")))

# A new look leaves the old plot alone.
first = plot([1, 10, 100], title="before")
draws(plot(first, title="after", logy=True, ylim=(None, 1000)), "after")
draws(first, "before")

first.save("p.PNG")
first.save("p.pdf")
check(file_text("p.PNG")[1:4] == "PNG" and file_text("p.pdf").startswith("%PDF"))

fails(plot, "give something to draw")
fails(lambda: first.save("p.gif"), "must end in")
fails(lambda: plot(d, kind="ranks"), "did you mean rank")
fails(lambda: plot(zipf(9), kind="profile"), "needs profiles, got a Distribution")
fails(lambda: plot(d, 3), "3 is not a profile")
fails(lambda: plot(d.empirical), "call it")
fails(lambda: plot(Table([[1, 2]]), x=[1.5]), "names of columns")
fails(lambda: plot(d, labels=["a", "b"]), "2 names for 1 value")
fails(lambda: plot([1, 2], [1]), "2.*1|1.*2")
fails(lambda: plot(["a"]), "index 0")
fails(lambda: plot([1], xlim=(2, 1)), "must rise")
fails(lambda: plot([1], logx=True, xlim=(0, 1)), "above 0")
fails(lambda: plot([1], width=600), "inches")
fails(lambda: plot(range(10 ** 12)), "too many")
