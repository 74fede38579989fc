// All that the core asks of the operating system. No other file depends on which one it is.
#pragma once

#include <cstddef>

namespace fairpar::pram {

inline constexpr std::size_t kHugePage = 2 << 20;

// Throws std::bad_alloc. Memory that is aligned to kHugePage asks for huge pages.
void* allocate_aligned(std::size_t bytes, std::size_t alignment);
void free_aligned(void* memory);

// Whether the process could map so much more memory.
bool has_address_space(std::size_t bytes);

// The bytes of a new thread's stack, unless OpenMP is told otherwise.
std::size_t usual_stack_size();

// The seconds that this thread has run for, from any start.
double thread_seconds();

// Has `handler` called before each fork, where there are forks.
void call_before_fork(void (*handler)());

}  // namespace fairpar::pram
