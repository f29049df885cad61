"""The modules of the checker that a proof about all matroids needs."""

from ...support.proof_folder import SHARED_MODULES

#: Each module with its job. It imports only from earlier ones.
MODULES = {
    **SHARED_MODULES,
    "matroids": "whether a family of sets belongs to a matroid",
    "small_fields": "matrices over the fields with at most 9 elements",
    "classes": "graphic, cographic, regular and representable matroids",
    "set_words": "printing sets, and the flats of a given matroid",
    "questions": "the three questions, as elements that are put into places",
    "conditions": "plain conditions, and when a permutation keeps them",
    "written": "reading the conditions as the author wrote them",
    "written_words": "printing those conditions",
    "expansion": "what those conditions mean, in plain conditions",
    "equivalence": "whether the plain conditions of a proof say the same",
    "statement": "the hypotheses, the ranks to be checked, and the symmetries",
    "theorem": "the statement in words",
    "clauses": "the clause that each reason stands for",
    "condition_clauses": "the clauses of conditions",
    "cases": "the division into cases, and the steps that refute each",
    "instance": "real matroids: a counterexample, or an example that meets the hypotheses",
    "no_answer": "why a counterexample has no answer",
    "folder": "the verdict on the two files",
}
