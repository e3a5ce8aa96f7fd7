/* How clean the program's own signals are. */
#ifndef TESTS_BENCH_SENDING_H
#define TESTS_BENCH_SENDING_H

#include "bench/contest.h"

void measure_sending(contest *match);

#endif
