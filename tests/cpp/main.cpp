#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "pram/simd.hpp"

int main(int count, char** arguments) {
  constexpr int kSkipped = 77;
  const char* wanted = std::getenv("FAIRPAR_ISA");
  if (wanted && name_of(fairpar::pram::isa()) != wanted) return kSkipped;
  return doctest::Context(count, arguments).run();
}
