// pagmo's NSGA-II on its own ZDT1, with the usual settings.
// Arguments: seed, evaluations. Prints the seconds, and the hypervolume up to (1.1, 1.1).
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problems/zdt.hpp>
#include <pagmo/utils/hypervolume.hpp>

int main(int, char **arguments) {
  const unsigned seed = std::atoi(arguments[1]);
  const unsigned members = 100, decisions = 30;
  const unsigned generations = std::atoi(arguments[2]) / members - 1;
  const auto start = std::chrono::steady_clock::now();
  pagmo::population population(pagmo::zdt(1, decisions), members, seed);
  population = pagmo::nsga2(generations, 0.9, 20, 1.0 / decisions, 20, seed).evolve(population);
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::vector<pagmo::vector_double> inside;
  for (const auto &costs : population.get_f()) {
    if (costs[0] < 1.1 && costs[1] < 1.1) inside.push_back(costs);
  }
  std::printf("%.9g %.9g\n", seconds.count(), pagmo::hypervolume(inside, false).compute({1.1, 1.1}));
}
