// Prints how many multiplications and additions one core can do in a second, without fusing them.

#include <chrono>
#include <cstdio>

typedef double Lanes __attribute__((vector_size(__BIGGEST_ALIGNMENT__)));

int main(int count, char**) {
  // Enough independent chains to fill the pipelines, and few enough to stay in registers.
  constexpr int chains = 7;
  constexpr long rounds = 200000000;
  Lanes products[chains], sums[chains];
  Lanes step = Lanes{} + (1 + count * 1e-12);
  for (int k = 0; k < chains; k++) products[k] = sums[k] = step + k;

  auto start = std::chrono::steady_clock::now();
  for (long round = 0; round < rounds; round++) {
#pragma GCC unroll 7
    for (int k = 0; k < chains; k++) {
      products[k] *= step;
      sums[k] += step;
    }
  }
  std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

  Lanes total = {};
  for (int k = 0; k < chains; k++) total += products[k] + sums[k];
  double lanes = sizeof(Lanes) / sizeof(double);
  double check = 0;
  for (int i = 0; i < lanes; i++) check += total[i];
  std::printf("%.0f %g\n", 2 * chains * lanes * rounds / seconds.count(), check);
}
