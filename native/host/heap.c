/* The managed heap: at most half of what the limits of the process leave, so that the host keeps the rest. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "host.h"

enum { MIB = 1 << 20 };

/* In MiB: the addresses that the heap reserves, and the least memory in them that is of any use. */
enum { LARGEST_RANGE = 16 << 10, SMALLEST_RANGE = 32, SMALLEST_HEAP = 12 };

/* The percentage of the machine's memory that the heap may take, which is the runtime's own default in a container. */
enum { MEMORY_PERCENT = 75 };

/* The runtime's settings. Each is a number in hexadecimal, or empty for its default. */
enum setting { RANGE, LIMIT, LIMIT_PERCENT, REGION, YOUNGEST_GENERATION, SETTINGS };
static const char* const names[SETTINGS] = {
    [RANGE] = "DOTNET_GCRegionRange",
    [LIMIT] = "DOTNET_GCHeapHardLimit",
    [LIMIT_PERCENT] = "DOTNET_GCHeapHardLimitPercent",
    [REGION] = "DOTNET_GCRegionSize",
    [YOUNGEST_GENERATION] = "DOTNET_GCgen0size",
};
static char values[SETTINGS][2 * sizeof(size_t) + 1];

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static bool can_reserve(size_t mebibytes) {
    void* room = mmap(NULL, mebibytes * MIB, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return room != MAP_FAILED && munmap(room, mebibytes * MIB) == 0;
}

/* In MiB, and at most twice the largest range. Several limits bear on it, so it is found by trial and bisection. */
static size_t free_addresses(void) {
    size_t enough = 0;
    size_t too_much = (size_t)2 * LARGEST_RANGE + 1;
    for (size_t size = too_much - 1; size > enough; size = (enough + too_much) / 2) {
        if (can_reserve(size)) {
            enough = size;
        } else {
            too_much = size;
        }
    }
    return enough;
}

/* What ulimit -d leaves, in MiB. A trial would have to be writable, and mlockall would fill it with pages. */
static size_t free_data(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_DATA, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return SIZE_MAX;
    }

    size_t pages = 0;
    FILE* usage = fopen("/proc/self/statm", "re");
    if (usage != NULL) {
        pages = fscanf(usage, "%*u %*u %*u %*u %*u %zu", &pages) == 1 ? pages : 0;
        fclose(usage);
    }
    const size_t used = pages * (size_t)sysconf(_SC_PAGESIZE);
    return (limit.rlim_cur - least(used, limit.rlim_cur)) / MIB;
}

static void set(enum setting which, size_t value) { snprintf(values[which], sizeof values[which], "%zx", value); }

static void configure(size_t heap) {
    memset(values, 0, sizeof values);
    set(RANGE, (heap < SMALLEST_RANGE ? SMALLEST_RANGE : heap) * MIB);

    /* The reserve in Headroom.cs counts on these two, which would otherwise grow with the heap and with the CPU's cache. */
    set(REGION, MIB);
    set(YOUNGEST_GENERATION, MIB);

    if (heap < SMALLEST_RANGE) {
        set(LIMIT, heap * MIB);
    } else if (heap < LARGEST_RANGE) {
        /* The range is limit enough, but only a collector that has been given one is sure to free all it can before it fails. */
        set(LIMIT_PERCENT, MEMORY_PERCENT);
    }
}

const char* host_size_heap(void) {
    const size_t range = free_addresses() / 2;
    if (range < SMALLEST_RANGE) {
        return "The runtime cannot start: it needs 64 MiB of free address space. Raise ulimit -v, or ulimit -l under mlockall.";
    }
    const size_t heap = least(range, free_data() / 2);
    if (heap < SMALLEST_HEAP) {
        return "The runtime cannot start: it needs 24 MiB of free data segment. Raise ulimit -d.";
    }
    configure(heap);
    return NULL;
}

/* NOLINTBEGIN(bugprone-reserved-identifier) */
char* __real_getenv(const char* name);
void* __real_mmap64(void* address, size_t length, int protection, int flags, int file, off64_t offset);

/* The runtime reads these settings from the environment, which is the host's and so is not changed. */
char* __wrap_getenv(const char* name) {
    char* value = __real_getenv(name);
    for (int i = 0; i < SETTINGS && value == NULL; i++) {
        if (values[i][0] != '\0' && strcmp(name, names[i]) == 0) {
            value = values[i];
        }
    }
    return value;
}

/* The collector reserves a block for its tables, and makes their pages writable as the heap grows. With concurrent collection off
 * it leaves out the block's last page, and crashes on that when the heap is nearly full. So each reservation gets that page at once. */
void* __wrap_mmap64(void* address, size_t length, int protection, int flags, int file, off64_t offset) {
    char* block = __real_mmap64(address, length, protection, flags, file, offset);
    const bool is_reservation = address == NULL && protection == PROT_NONE;
    if (is_reservation && block != MAP_FAILED) {
        const size_t page = (size_t)sysconf(_SC_PAGESIZE);
        mprotect(block + (length - 1) / page * page, page, PROT_READ | PROT_WRITE);
    }
    return block;
}
/* NOLINTEND(bugprone-reserved-identifier) */
