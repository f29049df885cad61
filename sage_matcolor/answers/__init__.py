"""Starting the core, and the answer that it gives before anything is checked.

This lies below ``results``, since a result stores such an answer, and a certificate that is being
shrunk starts the core too.
"""
