/* Loads the plugin that its argument names. It does not link the library itself. */
#include <dlfcn.h>

#include "expect.h"

int main(int argc, char** argv) {
    EXPECT(argc == 2 && dlopen(argv[1], RTLD_NOW) != NULL);
    return 0;
}
