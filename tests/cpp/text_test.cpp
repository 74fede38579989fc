#include "support.hpp"
#include "text/numerals.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("text");

TEST_CASE("cells follow quotes, and skip blank rows") {
  const text::Cells cells("a; \"b;\"\"\n\" \r\n;;\n1,5;1.000;-7;x", ';');
  REQUIRE(cells.n_rows() == 2);
  CHECK(std::string(cells.at(0, 1)) == "b;\"\n");
  CHECK(cells.line(1) == 4);
  const auto read = read_numerals(cells, 1, std::vector<Size>{0, 1, 2, 3, 4});
  CHECK(read.values == Array<double>{1.5, 1, -7, 0, 0});
  CHECK(read.forms ==
        Array<Index>{text::kComma, text::kDoubtfulPoint, text::kWhole, text::kOther, text::kEmpty});
  CHECK_THROWS_AS(text::Cells("a,\"b", ','), std::invalid_argument);
}

TEST_CASE("any bytes give cells or an error") {
  const std::string alphabet = "01-.,e\" \t\r\nx";
  Random random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    std::vector<char> bytes;  // with no spare room, so that a sanitizer sees any overrun
    for (Value k : random.values(random.below(40), std::ssize(alphabet)))
      bytes.push_back(alphabet[k]);
    bytes.shrink_to_fit();
    try {
      const text::Cells cells({bytes.data(), bytes.size()}, trial % 2 ? ',' : ' ');
      const text::Words words = read_words(cells, 0, 0);
      for (Size row = 0; row < cells.n_rows(); ++row) {
        CHECK((words.dictionary.words()[words.codes[row]] == cells.at(row, 0)));
      }
      CHECK(std::ssize(read_numerals(cells, 0, std::vector<Size>{0, 1}).forms) ==
            2 * cells.n_rows());
    } catch (const std::invalid_argument&) {
      CHECK(std::ranges::count(bytes, '"') > 0);
    }
  }
}

TEST_SUITE_END();
}  // namespace fairpar::test
