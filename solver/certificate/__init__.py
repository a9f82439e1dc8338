"""Proofs of optimality, and a checker that needs no solver. docs/certificates.md has the rules.

- ``documents``, ``proof_json`` and ``fields`` check the type of every value, and that a result's
  edges and weight are its certificate's.
- ``subject`` checks the problem that a certificate is about, and ``verdict`` its claim.
- ``replay``, ``fixing`` and ``components`` follow the steps, and work out what a split leaves.
- ``checker`` checks the solution, and the conditions on triangles and cuts.
- ``bound``, ``misses`` and ``nesting`` compute the bound, in unbounded integers wherever 64 bits
  could overflow.

Only the edges whose term may not be 0 are evaluated. ``bound`` states that test as an
``EdgeFilter``, and each graph's ``low_edges`` lists the edges that pass. Pairs of points are ruled
out by a tree of bounding boxes, or in many dimensions by matrix products. Both bound the weights in
floating point, with a margin for its errors (``geometry/pair_scan.pyx``). Exact weights decide the
rest.
"""
