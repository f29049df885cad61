"""Pictures, HTML and LaTeX, from plain descriptions. Nothing here knows a result class.

A result describes itself by the types in ``descriptions``. One of the functions ``plot_...`` in
``views``, ``steps`` and ``cells`` reads the user's ``options`` and picks a *view*: one way to draw
the result, such as a graph or a table. The view draws on a ``canvas``, in inches, and the canvas
becomes Sage ``Graphics``. ``tables`` has the HTML and the LaTeX, and needs none of the rest.
"""
