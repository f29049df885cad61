"""The modules of the checker that a proof about all matroids needs."""

from ...support.proof_folder import SHARED_MODULES

#: Each module with its job. It imports only from earlier ones.
MODULES = {
    **SHARED_MODULES,
    "all_matroids.matroids": "whether a family of sets belongs to a matroid",
    "all_matroids.small_fields": "matrices over the fields with at most 9 elements",
    "all_matroids.classes": "graphic, cographic, regular and representable matroids",
    "all_matroids.set_words": "printing sets, and the flats of a given matroid",
    "all_matroids.questions": "the three questions, as elements that are put into places",
    "all_matroids.conditions": "plain conditions, and when a permutation keeps them",
    "all_matroids.written": "reading the conditions as the author wrote them",
    "all_matroids.written_words": "printing those conditions",
    "all_matroids.expansion": "what those conditions mean, in plain conditions",
    "all_matroids.equivalence": "whether the plain conditions of a proof say the same",
    "all_matroids.statement": "the hypotheses, the ranks to be checked, and the symmetries",
    "all_matroids.theorem": "the statement in words",
    "all_matroids.clauses": "the clause that each reason stands for",
    "all_matroids.condition_clauses": "the clauses of conditions",
    "all_matroids.cases": "the division into cases, and the steps that refute each",
    "all_matroids.instance": "real matroids: a counterexample, or an example that meets the hypotheses",
    "all_matroids.no_answer": "why a counterexample has no answer",
    "all_matroids.folder": "the verdict on the two files",
}
