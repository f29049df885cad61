"""False certificates, made through the stored form, which is how one would arrive."""

import pytest


def stored(thing):
    return thing.__reduce__()[1][2]


def forged(thing, **changes):
    restore, (kind, version, data) = thing.__reduce__()
    return restore(kind, version, {**data, **changes})


def tampered(certificate, matroids, **changes):
    false = forged(certificate, proof={**stored(certificate)["proof"], **changes})
    with pytest.raises(ValueError, match="the certificate fails"):
        false.verify(*matroids)
