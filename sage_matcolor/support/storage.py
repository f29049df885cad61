"""How results are pickled: as ``sage_matcolor._restore(kind, version, data)``.

``data`` is a dict of plain values and the user's labels. No module below the package is
named, so the code may move while stored files keep opening. To change a format, raise
``VERSION`` and let ``_from_data`` migrate the older data; the tests hold a sample of each.
"""

from __future__ import annotations

from typing import Any, ClassVar

#: The version of the format in which this release saves.
VERSION = 6
#: Each class that has a stored form, under its name in files.
_CLASS_BY_KIND: dict[str, type[Stored]] = {}


class Stored:
    """A class with a stored form.

    A subclass sets ``_stored_as`` and defines ``_data``. If those data are not the keyword arguments
    of its constructor, it also defines ``_from_data``.
    """

    #: The *kind*: the name of the class in files. It stays if the class moves or is renamed.
    _stored_as: ClassVar[str]

    def __init_subclass__(cls) -> None:
        """Enter the subclass under its kind, if it sets one and does not just inherit it."""
        if "_stored_as" in cls.__dict__:
            _CLASS_BY_KIND[cls._stored_as] = cls

    def _data(self) -> dict[str, Any]:
        """Return the data from which ``_from_data`` makes this object again."""
        raise NotImplementedError

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Any:
        """Return the object with these data, which any release may have written."""
        return cls(**data)

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (self._stored_as, VERSION, self._data())


class Immutable:
    """A class whose objects never change, so that a copy can be the object itself.

    Python's own copy would go through the stored form, and so replace the user's own matroids.
    """

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, memo: dict[int, Any]) -> Any:
        return self


def restore(kind: str, version: int, data: dict[str, Any]) -> Any:
    """Return the object of a stored form, or raise a ``ValueError`` if a newer release wrote it."""
    if version > VERSION or kind not in _CLASS_BY_KIND:
        raise ValueError(
            f"this {kind} was saved in format {version} by a newer sage_matcolor; "
            f"this one reads up to format {VERSION}, so upgrade it"
        )
    return _CLASS_BY_KIND[kind]._from_data(data)


# A pickle names a function by these attributes. The package exports it under that name.
restore.__module__ = "sage_matcolor"
restore.__name__ = "_restore"
restore.__qualname__ = "_restore"
