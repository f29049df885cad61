"""True signatures in Sage's help, as ``color?`` shows it.

Sage has an inspector of its own, with two faults. It misplaces keyword-only arguments and drops
their defaults, and it does not look through a decorator's wrapper. But it first asks a function
for the attributes ``_sage_argspec_`` and ``_sage_src_``, and calls them. We supply those.
"""

from __future__ import annotations

from collections.abc import Collection
from functools import partial
from inspect import FullArgSpec, getfullargspec, getsource, unwrap
from types import FunctionType
from typing import Any


def tell_sage(public: Collection[Any]) -> None:
    """Mend Sage's help for the functions in ``public``, and for our methods of the classes in it.

    Inherited methods count if their class is of this package. Only plain functions are mended, so
    properties, class methods and static methods stay as they are.
    """
    classes = {cls for thing in public if isinstance(thing, type) for cls in thing.__mro__}
    candidates = list(public)
    for cls in classes:
        if cls.__module__.startswith("sage_matcolor"):
            candidates.extend(vars(cls).values())
    for candidate in candidates:
        if type(candidate) is FunctionType:
            _mend_help(candidate)


def _mend_help(function: FunctionType) -> None:
    """Give a function the attributes that Sage's inspector asks for, if it would go wrong without."""
    original = unwrap(function)
    is_wrapped = original is not function
    if is_wrapped:
        function.__dict__["_sage_src_"] = partial(getsource, original)
    if is_wrapped or function.__code__.co_kwonlyargcount:
        function.__dict__["_sage_argspec_"] = partial(_arguments_to_show, original)


def _arguments_to_show(function: Any) -> FullArgSpec:
    """Return the function's arguments without their types, in a form that Sage can show.

    Sage puts ``**options`` before the keyword-only arguments, which Python then refuses. So a
    function that has ``**options`` is shown a little changed. Python matches ``defaults`` to the
    last arguments, so such a function has to give each keyword-only argument a default.
    """
    spec = getfullargspec(function)._replace(annotations={})
    if spec.varkw is None:
        return spec
    if spec.varargs is not None:
        # What follows ``*matroids`` must stay keyword-only. The docstring alone tells the options.
        return spec._replace(varkw=None)
    # The keyword-only arguments are shown as ordinary ones.
    ordinary_defaults = spec.defaults or ()
    keyword_defaults = spec.kwonlydefaults or {}
    return spec._replace(
        args=spec.args + spec.kwonlyargs,
        defaults=(*ordinary_defaults, *keyword_defaults.values()),
        kwonlyargs=[],
        kwonlydefaults=None,
    )
