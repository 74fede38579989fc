#include "pram/machine.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "pram/platform.hpp"

namespace fairpar::pram {
namespace {

// A group's own quota. "max" and -1 both mean none.
std::optional<int> quota_in(const std::string& folder) {
  long long quota = 0, period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>(std::min((quota + period - 1) / period, 1LL << 20));
}

std::size_t worker_stack_size() {
  for (const char* name : {"OMP_STACKSIZE", "GOMP_STACKSIZE"}) {
    const char* setting = std::getenv(name);
    if (const auto bytes = parse_stack_size(setting ? setting : "")) return *bytes;
  }
  return usual_stack_size();
}

}  // namespace

std::optional<int> cpu_quota(const std::string& root) {
  std::optional<int> least;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {  // such as "4:cpu,cpuacct:/a/b" or "0::/a"
    const std::size_t first = line.find(':'), second = line.find(':', first + 1);
    if (second == line.npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == line.npos) continue;
    // Every group above binds too, and in a container only the top may be visible.
    for (std::string path = line.substr(second + 1);; path.erase(path.rfind('/'))) {
      const auto quota = quota_in(root + "/sys/fs/cgroup/" + controllers + path);
      if (quota) least = std::min(*quota, least.value_or(*quota));
      if (path.find('/') == path.npos) break;
    }
  }
  return least;
}

std::optional<std::size_t> parse_stack_size(std::string_view setting) {
  std::istringstream words{std::string(setting)};
  long long number = 0;
  char unit = 'k', extra = 0;
  if (!(words >> number) || number <= 0) return std::nullopt;
  words >> unit >> extra;
  const std::size_t power = std::string_view("bkmg").find(static_cast<char>(std::tolower(unit)));
  if (power == setting.npos || extra || number >> (50 - 10 * power) > 0) return std::nullopt;
  return static_cast<std::size_t>(number) << 10 * power;
}

void require_room_for(int new_threads) {
  static const std::size_t stack = worker_stack_size();
  if (!has_address_space((stack + (1 << 20)) * new_threads)) throw std::bad_alloc();
}

}  // namespace fairpar::pram
