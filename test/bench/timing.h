#pragma once

#include <chrono>
#include <cstdio>

#include "harness/posix.h"

/// Prints the nanoseconds for one operation in the best stretch.
void timeIt(int operationsInStretch, const auto& operation) {
    std::chrono::duration<double, std::nano> best = std::chrono::hours(1);
    for (int stretch = numberFrom("STRETCHES", 30); stretch > 0; --stretch) {
        const auto start = std::chrono::steady_clock::now();
        for (int done = 0; done < operationsInStretch; ++done) operation();
        best = std::min<decltype(best)>(best, std::chrono::steady_clock::now() - start);
    }
    std::printf("%.1f\n", best.count() / operationsInStretch);
}
