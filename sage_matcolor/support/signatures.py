"""True signatures in Sage's help, whose inspector loses what comes after a ``*``, or is wrapped."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial
from inspect import CO_VARKEYWORDS, getfullargspec, getsource, unwrap
from types import FunctionType
from typing import Any


def tell_sage(public: Collection[Any]) -> None:
    """The inspector asks a function's ``_sage_argspec_`` first. A class's methods get one too."""
    classes = {cls for thing in public if isinstance(thing, type) for cls in thing.__mro__}
    ours = (cls for cls in classes if cls.__module__.startswith("sage_matcolor"))
    for function in (*public, *(member for cls in ours for member in vars(cls).values())):
        if type(function) is not FunctionType:
            continue
        if (inner := unwrap(function)) is not function:
            function.__dict__["_sage_src_"] = partial(getsource, inner)
        if inner is not function or function.__code__.co_kwonlyargcount:
            function.__dict__["_sage_argspec_"] = partial(_argspec, inner)


def _argspec(function: Any) -> Any:
    """Sage puts ``**options`` before the keyword-only arguments, which Python then refuses."""
    spec = getfullargspec(function)._replace(annotations={})
    if not function.__code__.co_flags & CO_VARKEYWORDS:
        return spec
    if spec.varargs:  # nothing can be moved before it, so the docstring alone has the options
        return spec._replace(varkw=None)
    defaults = (*(spec.defaults or ()), *(spec.kwonlydefaults or {}).values())
    return spec._replace(
        args=spec.args + spec.kwonlyargs, defaults=defaults, kwonlyargs=[], kwonlydefaults=None
    )
