"""Read the lists that go with a graph, and name its vertices: degrees, edges and triangles."""
