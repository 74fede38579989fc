#include "support.hpp"
#include "text/numerals.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("text");

TEST_CASE("cells follow quotes, and skip blank rows") {
  const text::Cells cells("a; \"b;\"\"\n\" \r\n;;\n1,5;1.000;-7;x", ';');
  REQUIRE(cells.n_rows() == 2);
  CHECK(std::string(cells.at(0, 1)) == "b;\"\n");
  CHECK(cells.line(1) == 4);
  const auto read = read_numerals(cells, 1, 2, std::vector<Size>{0, 1, 2, 3, 4});
  CHECK(read.values == Array<double>{1.5, 1, -7, 0, 0});
  CHECK(read.forms == Array<std::uint8_t>{text::kComma, text::kDoubtfulPoint, text::kWhole,
                                          text::kOther, text::kEmpty});
  CHECK_THROWS_AS(text::Cells("a,\"b", ','), std::invalid_argument);
}

TEST_CASE("any bytes give cells or an error") {
  const std::string alphabet = "01-.,e\" \t\r\nx";
  Random random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    std::vector<char> bytes;  // with no spare room, so that a sanitizer sees any overrun
    for (Value k : random.values(random.below(40), std::ssize(alphabet))) {
      bytes.push_back(alphabet[k]);
    }
    bytes.shrink_to_fit();
    try {
      const text::Cells cells({bytes.data(), bytes.size()}, trial % 2 ? ',' : ' ');
      const text::Words words = read_words(cells, 0, 0);
      for (Size row = 0; row < cells.n_rows(); ++row) {
        CHECK((words.dictionary.words()[words.codes[row]] == cells.at(row, 0)));
      }
      CHECK(std::ssize(read_numerals(cells, 0, cells.n_rows(), std::vector<Size>{0, 1}).forms) ==
            2 * cells.n_rows());
    } catch (const std::invalid_argument&) {
      CHECK(std::ranges::count(bytes, '"') > 0);
    }
  }
}

TEST_CASE("the cells do not depend on where the text is cut") {
  const std::string alphabet = "aab1,,\"\" \r\n\n";
  Random random(2);
  auto contents = [](std::string_view bytes, Size chunk_bytes) {
    std::string all;
    try {
      const text::Cells cells(bytes, ',', chunk_bytes);
      const text::Words words = read_words(cells, 0, 1);
      for (Size row = 0; row < cells.n_rows(); ++row) {
        all += "#" + std::to_string(cells.line(row)) + "/" + std::to_string(words.codes[row]);
        for (Size k = 0; k < cells.width(row); ++k) all += "|" + std::string(cells.at(row, k));
      }
    } catch (const std::invalid_argument& error) {
      all = error.what();
    }
    return all;
  };
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes;
    for (Value k : random.values(random.below(90), std::ssize(alphabet))) bytes += alphabet[k];
    CHECK(contents(bytes, 1 + trial % 13) == contents(bytes, 1000));
  }
}

TEST_CASE("decimals are rounded as strtod rounds them") {
  Random random(3);
  for (int trial = 0; trial < 3000; ++trial) {
    std::string number;
    for (Value digit : random.values(2 + trial % 19, 10)) number += static_cast<char>('0' + digit);
    number.insert(1 + random.below(std::min<Size>(15, std::ssize(number) - 1)), ".");
    const text::Cells cells(number, ',');
    const auto read = read_numerals(cells, 0, 1, std::vector<Size>{0});
    if (read.forms[0] != text::kOther) CHECK(read.values[0] == std::stod(number));
  }
}

TEST_SUITE_END();
}  // namespace fairpar::test
