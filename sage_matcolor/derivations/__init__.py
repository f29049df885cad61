"""From the core's proofs to steps that the checker of one instance can follow.

A stage hands in its proof as plain data, such as a dense set. A module here turns that into a
*derivation*: records in the format of ``doc/instance-format.md``, each of which the checker examines as
it is written. So nothing here has to be trusted, and a slip here ends in a rejection.

- ``checking`` runs the checker with the user's own ranks, and ``exporting`` writes a folder.
- ``bounds`` picks the cases of a proof, and the module for each.
- ``writer`` has a method for each rule, and ``classes`` has the facts that most proofs begin with.

To add a kind of proof, write a function from its data to a contradiction, and enter it in the
dispatch of its question: ``colorings``, ``packings``, ``arrangements`` or ``bounds``.
"""
