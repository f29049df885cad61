"""``make demo``: color a few real instances, and print what is proved of each."""

from time import perf_counter

from passagemath_graphs import graphs
from passagemath_modules import Matroid

from sage_matcolor import NotColorableError, color, coloring_steps, examples, rota_grid

INSTANCES = {
    "K60 into spanning trees": [Matroid(graphs.CompleteGraph(60))],
    "K30 into rainbow spanning trees": examples.rainbow_spanning_trees(15),
    "Rota's conjecture for 100 random bases of GF(2)^100": examples.random_rota(100),
    "The parallel classes of the affine plane of order 5": examples.affine_plane(5),
}

for title, matroids in INSTANCES.items():
    start = perf_counter()
    coloring = color(*matroids)
    print(f"{title} ({perf_counter() - start:.2f} s)\n  {coloring}\n  {coloring.certificate()}")
    print(f"  Theory alone promises {coloring.guarantee()}.\n")

print("The paper's algorithm, where the last edge of a graph fits in no color")
*_, step = coloring_steps(*examples.long_path(4))
print(f"  {step}\n")

print("Three bases of Q^3, rearranged so that the columns are bases too")
bases = [
    [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
    [[1, 0, 0], [1, 1, 0], [1, 1, 1]],
    [[2, 0, 0], [0, 1, 0], [0, 1, 1]],
]
print(rota_grid(bases), end="\n\n")

print("Two rainbow spanning trees of K4?")
try:
    print(color(*examples.k4_obstruction(), max_colors=2))
except NotColorableError as error:
    print(f"  No: {error}\n  The checker agrees: {error.certificate.verify()}")
