#include "pram/machine.hpp"

#include <filesystem>
#include <fstream>

#include "pram/backoff.hpp"
#include "support.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("pram");

TEST_CASE("the tightest quota above the process counts, rounded up") {
  namespace fs = std::filesystem;
  const fs::path root =
      fs::temp_directory_path() / ("fairpar-" + std::to_string(std::random_device()()));
  auto write = [&](const std::string& path, const std::string& content) {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << content;
  };
  write("proc/self/cgroup", "0::/a/b\n");
  write("sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
  CHECK(!pram::cpu_quota(root.string()));
  write("sys/fs/cgroup/a/cpu.max", "250000 100000\n");
  write("sys/fs/cgroup/cpu.max", "800000 100000\n");
  CHECK(pram::cpu_quota(root.string()) == 3);

  write("proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/hidden\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  CHECK(!pram::cpu_quota(root.string()));
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  CHECK(pram::cpu_quota(root.string()) == 1);
  fs::remove_all(root);
}

TEST_CASE("stack sizes are read as OpenMP reads them") {
  CHECK(pram::parse_stack_size("512M") == std::size_t{512} << 20);
  CHECK(pram::parse_stack_size(" 2 g ") == std::size_t{2} << 30);
  CHECK(pram::parse_stack_size("64") == 65536u);
  for (const char* bad : {"", "M", "-1", "4x", "4MB"}) CHECK(!pram::parse_stack_size(bad));
}

TEST_CASE("a team rests only when its steps gain nothing, and longer each time") {
  pram::Backoff backoff;
  backoff.record(1, 0.02, 0.035);
  CHECK(!backoff.is_resting(1));
  backoff.record(2, 0.02, 0.001);
  CHECK((backoff.is_resting(2.01) && !backoff.is_resting(2.05)));
  backoff.record(3, 0.02, 0.001);
  CHECK((backoff.is_resting(3.05) && !backoff.is_resting(4.01)));
}

TEST_SUITE_END();
}  // namespace fairpar::test
