#ifndef REGP_TESTS_EXPECT_H
#define REGP_TESTS_EXPECT_H

#include <stdio.h>
#include <stdlib.h>

static inline void expect_at(int holds, const char* condition, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: expected %s\n", line, condition);
        abort();
    }
}

#define EXPECT(condition) expect_at((condition) ? 1 : 0, #condition, __LINE__)
#define OK(call) EXPECT((call) == REGP_OK)

#endif
