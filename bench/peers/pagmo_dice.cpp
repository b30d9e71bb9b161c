// dice-1994 under pagmo's de1220.
// Usage: pagmo_dice SEED EVALUATIONS TARGET. Prints: seconds evaluations best-welfare.

#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <pagmo/algorithms/de1220.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

namespace {

constexpr int periods = 47;
constexpr unsigned population_size = 100;
constexpr unsigned generations_between_checks = 20;

struct Dice {
  double population[periods], output_scale[periods], intensity[periods];
  double other_forcing[periods], weight[periods];

  Dice() {
    for (int t = 0; t < periods; t++) {
      population[t] = 3369 * std::exp(0.223 / 0.195 * (1 - std::exp(-0.195 * t)));
      double productivity = 0.00963 * std::exp(0.15 / 0.11 * (1 - std::exp(-0.11 * t)));
      output_scale[t] = productivity * std::pow(population[t], 0.75);
      intensity[t] = 0.519 * std::exp(-0.1168 / 0.11 * (1 - std::exp(-0.11 * t)));
      other_forcing[t] = t <= 13 ? 0.2604 + 0.125 * (t + 1) - 0.0034 * (t + 1) * (t + 1) : 1.42;
      weight[t] = std::pow(1.03, -10.0 * t) * population[t];
    }
  }

  pagmo::vector_double fitness(const pagmo::vector_double& x) const {
    double K = 16.03, M = 677, T = 0.2, Z = 0.1, collapsed = 0, welfare = 0;
    for (int t = 0; t < periods; t++) {
      double mu = x[t], s = x[periods + t];
      double F = 4.1 * std::log2(M / 590) + other_forcing[t];
      if (280 * std::exp2(F / 4.1) > 840) collapsed = 1;
      double G = output_scale[t] * std::pow(K, 0.25);
      double Y = G * (1 - 0.0686 * std::pow(mu, 2.887)) / (1 + 0.0133 / 9 * T * T + 0.015 * collapsed);
      welfare += weight[t] * std::log(1000 / population[t] * (1 - s) * Y);
      K = std::pow(0.9, 10) * K + 10 * s * Y;
      M = 590 + 0.64 * 10 * intensity[t] * (1 - mu) * G + (1 - 0.0833) * (M - 590);
      double gap = T - Z;
      T += 0.226 * (F - 4.1 / 3.6 * T - 0.44 * gap);
      Z += 0.02 * gap;
    }
    return {-welfare};
  }

  std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    pagmo::vector_double lower(periods, 0), upper(periods, 1);
    lower.resize(2 * periods, 0.01);
    upper.resize(2 * periods, 0.99);
    return {lower, upper};
  }
};

}  // namespace

int main(int count, char** arguments) {
  if (count != 4) return 2;
  unsigned seed = std::atoi(arguments[1]);
  unsigned long long budget = std::atoll(arguments[2]);
  double target = std::atof(arguments[3]);
  if (std::abs(Dice().fitness(pagmo::vector_double(2 * periods, 0.2))[0] + 26374.35135418) > 1e-7) return 1;

  auto start = std::chrono::steady_clock::now();
  pagmo::population members(pagmo::problem(Dice()), population_size, seed);
  // Its own stop rules are off, and it keeps what it has adapted from one call to the next.
  pagmo::de1220 method(generations_between_checks, pagmo::de1220_statics<void>::allowed_variants, 1, 0, 0, true, seed);
  while (members.get_problem().get_fevals() < budget && -members.champion_f()[0] < target) {
    members = method.evolve(members);
  }
  std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::printf("%.6f %llu %.10f\n", seconds.count(), members.get_problem().get_fevals(), -members.champion_f()[0]);
}
