// Times LEMON's weighted matching on a graph from standard input.
//
// Input: 64-bit integers n, m, perfect (0 or 1), then m rows u, v, weight.
// Output: the greatest weight, or "infeasible", and the seconds that the algorithm alone took.

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdio>
#include <string>

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<long long>;

static bool read_row(long long (&row)[3]) { return std::fread(row, sizeof row, 1, stdin) == 1; }

int main() {
  long long header[3], row[3];
  if (!read_row(header)) return 2;
  Graph graph;
  Weights weights(graph);
  graph.reserveNode(header[0]);
  graph.reserveEdge(header[1]);
  for (long long node = 0; node < header[0]; ++node) graph.addNode();
  for (long long edge = 0; edge < header[1]; ++edge) {
    if (!read_row(row)) return 2;
    weights[graph.addEdge(graph.nodeFromId(row[0]), graph.nodeFromId(row[1]))] = row[2];
  }

  const auto start = std::chrono::steady_clock::now();
  const auto report = [&](const std::string& answer) {
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::printf("%s %.6f\n", answer.c_str(), seconds.count());
  };
  if (header[2]) {
    lemon::MaxWeightedPerfectMatching<Graph, Weights> matching(graph, weights);
    report(matching.run() ? std::to_string(matching.matchingWeight()) : "infeasible");
  } else {
    lemon::MaxWeightedMatching<Graph, Weights> matching(graph, weights);
    matching.run();
    report(std::to_string(matching.matchingWeight()));
  }
}
